// The shape of the tree is fixed beforehand, from all readings. Its summaries cover only the chains
// that have been added, so they know nothing of later fixes.
#include "kernel/clean/chain_tree.h"

#include <numeric>

#include "kernel/base/interrupt.h"

namespace frechet {

template <int Dim>
ChainTree<Dim>::ChainTree(const std::vector<Reading<Dim>>& readings, SpeedLimit<Dim> limit)
    : readings_(readings),
      limit_(limit),
      slot_of_reading_(readings.size()),
      slots_(readings.size()) {
  Subtree deepest = root();
  while (!deepest.is_leaf()) deepest = deepest.right();
  nodes_.resize(deepest.node + 1);
  std::vector<int> order(readings.size());
  std::iota(order.begin(), order.end(), 0);
  arrange(root(), order);
}

// Splits at the median of the widest axis. A second is as wide as the way that it allows.
template <int Dim>
void ChainTree<Dim>::arrange(const Subtree& tree, std::vector<int>& order) {
  if (tree.is_leaf()) {
    for (int slot = tree.begin; slot < tree.end; ++slot) slot_of_reading_[order[slot]] = slot;
    return;
  }
  constexpr int kTime = Dim;
  const auto coordinate = [&](int reading, int axis) {
    return axis == kTime ? readings_[reading].departure : readings_[reading].point[axis];
  };
  const auto width = [&](int axis) {
    double low = kInfinity;
    double high = -kInfinity;
    for (int slot = tree.begin; slot < tree.end; ++slot) {
      low = std::min(low, coordinate(order[slot], axis));
      high = std::max(high, coordinate(order[slot], axis));
      poll_interrupt(1);
    }
    return high - low;
  };
  int widest = kTime;
  const double duration = std::min(width(kTime), DBL_MAX);
  double greatest = duration > 0 ? duration * limit_.max_speed : 0;
  for (int axis = 0; axis < Dim; ++axis) {
    if (const double own = width(axis); own > greatest) {
      widest = axis;
      greatest = own;
    }
  }
  std::nth_element(order.begin() + tree.begin, order.begin() + tree.middle(),
                   order.begin() + tree.end, [&](int a, int b) {
                     poll_interrupt(1);
                     return std::pair(coordinate(a, widest), a) <
                            std::pair(coordinate(b, widest), b);
                   });
  arrange(tree.left(), order);
  arrange(tree.right(), order);
}

template <int Dim>
auto ChainTree<Dim>::summary_of(const Chain& chain) const -> Summary {
  const Reading<Dim>& end = readings_[chain.last];
  return {Box<Dim>::around(end.point), end.departure, chain};
}

template <int Dim>
void ChainTree<Dim>::add(const Chain& chain) {
  const int slot = slot_of_reading_[chain.last];
  slots_[slot] = chain;
  const Summary added = summary_of(chain);
  for (Subtree tree = root();; tree = slot < tree.middle() ? tree.left() : tree.right()) {
    Summary& summary = nodes_[tree.node];
    if (summary.best.count == 0) summary = added;
    summary.ends.extend(added.ends);
    summary.departure = std::min(summary.departure, added.departure);
    if (chain.count > summary.best.count) {
      summary.best = chain;
    } else if (chain.count == summary.best.count) {
      summary.best = {chain.count, chain.last, std::min(summary.best.length, chain.length)};
    }
    poll_interrupt(2);
    if (tree.is_leaf()) return;
  }
}

template <int Dim>
void ChainTree<Dim>::remove_all() {
  std::fill(slots_.begin(), slots_.end(), Chain{});
  std::fill(nodes_.begin(), nodes_.end(), Summary{});
}

// Returns a chain that none of the summary's chains beats once it is continued to `next`; for a
// single chain, that is the chain itself. It is empty if they cannot reach `next`, or have too few
// readings to matter.
template <int Dim>
Chain ChainTree<Dim>::offer(const Summary& summary, const Reading<Dim>& next,
                            const Chain& to_beat) const {
  if (summary.best.count < to_beat.count) return {};
  Point<Dim> nearest;
  for (int d = 0; d < Dim; ++d) {
    nearest[d] = std::clamp(next.point[d], summary.ends.low[d], summary.ends.high[d]);
  }
  const double distance = distance_between(nearest, next.point);
  if (!limit_.allows(summary.departure, next.arrival, distance)) return {};
  return {summary.best.count, summary.best.last, summary.best.length + distance};
}

template <int Dim>
void ChainTree<Dim>::search(const Subtree& tree, const Reading<Dim>& next, Chain& best) const {
  poll_interrupt(8);
  if (tree.is_leaf()) {
    // Going backwards usually meets the best chain first.
    for (int slot = tree.end - 1; slot >= tree.begin; --slot) {
      if (slots_[slot].count < best.count) continue;
      const Chain chain = offer(summary_of(slots_[slot]), next, best);
      if (chain.beats(best)) best = chain;
    }
    return;
  }
  const Chain left = offer(nodes_[tree.left().node], next, best);
  const Chain right = offer(nodes_[tree.right().node], next, best);
  // The more promising child goes first, so that the other can often be skipped.
  const bool right_first = right.beats(left);
  if (right_first && right.beats(best)) search(tree.right(), next, best);
  if (left.beats(best)) search(tree.left(), next, best);
  if (!right_first && right.beats(best)) search(tree.right(), next, best);
}

template <int Dim>
std::optional<Chain> ChainTree<Dim>::best_before(const Reading<Dim>& next, int least_count) const {
  Chain best = {least_count, Chain::kNoReading, kInfinity};
  search(root(), next, best);
  if (best.last == Chain::kNoReading) return std::nullopt;
  return best;
}

template class ChainTree<2>;
template class ChainTree<3>;

}  // namespace frechet

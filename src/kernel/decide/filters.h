// The filters of "Walking the Dog Fast in Practice": quick tests that settle most decisions before
// any real search. A positive one proves "close" by a walk through the free space (free_space.h,
// which defines "axis" and "corner"). A negative one finds a vertex far from the whole other curve.
//
// A filter may give up, but never gives a wrong answer. "Close" is valid only if the first and the
// last corner of the diagram are free, which the caller must check.
#pragma once

#include <cstring>
#include <tuple>

#include "kernel/base/interrupt.h"
#include "kernel/decide/free_space.h"
#include "kernel/decide/observer.h"
#include "kernel/decide/trail.h"

namespace frechet {

enum class Verdict { kUnknown, kClose, kFar };

template <int Dim, class AnyObserver>
class Filters {
 public:
  Filters(const FreeSpace<Dim>& space, AnyObserver& observer)
      : space_(space), end_(space.end()), observer_(observer) {}

  // Says "close" if all of one curve's box is within the distance of all of the other's. Says "far"
  // if a side of one box sticks out of the other by more than the distance.
  Verdict bounding_box() {
    const Box<Dim>& a = space_.curve(0).box();
    const Box<Dim>& b = space_.curve(1).box();
    for (int d = 0; d < Dim; ++d) {
      for (const BoxSide side : {BoxSide::kLow, BoxSide::kHigh}) {
        // Rounding is monotone, so a computed difference above the distance is truly above it.
        const double excess = side == BoxSide::kHigh ? a.high[d] - b.high[d] : b.low[d] - a.low[d];
        if (std::abs(excess) <= space_.radius().value) continue;
        const int axis = excess > 0 ? 0 : 1;
        observer_.box_side_blocked(space_.curve(axis), axis, d, side);
        return Verdict::kFar;
      }
    }
    if (!surely_close(a, b) && !(a.low == a.high && b.low == b.high)) return Verdict::kUnknown;
    observer_.walk_started({0, 0});
    observer_.walked_to(end_);
    return Verdict::kClose;
  }

  // Says "close" for two copies of one curve. Every self-join meets such pairs, and so does every
  // search by a stored curve.
  Verdict identical() {
    const Curve<Dim>& a = space_.curve(0);
    const Curve<Dim>& b = space_.curve(1);
    if (a.size() != b.size() ||
        std::memcmp(a.data(), b.data(), a.size() * sizeof(Point<Dim>)) != 0) {
      return Verdict::kUnknown;
    }
    observer_.walk_started({0, 0});
    for (int vertex = 1; vertex <= end_[0]; ++vertex) observer_.walked_to({vertex, vertex});
    return Verdict::kClose;
  }

  // Advances on each curve in turn, three quarters as far as the leash allows. That adapts the step
  // to the room there is, and keeps away from the rim of the free space, where a walk gets stuck.
  // It goes on from the end of the trail, and adds to it.
  Verdict greedy(Trail& trail) {
    return greedy_walk<kForward>(trail.latest(), [&](const Corner& at) { trail.add(at); });
  }
  // The same from the end. A walk that gets stuck in one direction often gets through in the other.
  // As a second try, this one goes only half as far as it may.
  Verdict greedy_backward() {
    return greedy_walk<kBackward>(end_, [](const Corner& /*at*/) {});
  }

  // Steps along both curves in proportion to what is left of them. A step at `level` runs to the
  // end of the current node of that level of the box tree; at level -1 it is one vertex.
  Verdict equal_time() {
    observer_.walk_started({0, 0});
    const int top = std::max(space_.curve(0).levels(), space_.curve(1).levels()) - 1;
    int level = top;
    int unit_steps = 0;
    for (Corner at = {0, 0}; !same(at, end_);) {
      poll_interrupt(4);
      if (level < 0 && ++unit_steps > kMostUnitSteps) return Verdict::kUnknown;
      const Corner from = at;
      if (!(level < 0 ? take_unit_step<kForward>(at) : take_long_step(at, level))) {
        if (--level < -1) return Verdict::kUnknown;
        continue;
      }
      // A longer step is worth trying again only on entering a new node of the level above.
      const int entered = (from[0] ^ at[0]) | (from[1] ^ at[1]);
      if (level < top && entered >> level_bits(level + 1) != 0) ++level;
    }
    return Verdict::kClose;
  }

  // Looks for a vertex far from the whole other curve, at doubling offsets from where the greedy
  // filter got stuck.
  Verdict negative() { return find_far_vertex<kForward>(); }
  Verdict negative_backward() { return find_far_vertex<kBackward>(); }

 private:
  // The equal-time filter gains by its long steps. Where it must go one vertex at a time, the later
  // stages are faster.
  static constexpr int kMostUnitSteps = 8;

  // This is a plain enum, unlike Direction, because it also indexes `stuck_`.
  enum Walk { kForward, kBackward };
  template <Walk D>
  static constexpr int kSign = D == kForward ? 1 : -1;

  template <Walk D, class Visit>
  Verdict greedy_walk(Corner at, const Visit& visit) {
    const Corner goal = D == kForward ? end_ : Corner{0, 0};
    observer_.walk_started(at);
    while (!same(at, goal)) {
      poll_interrupt(16);
      stuck_[D] = at;
      for (int axis = 0; axis < 2; ++axis) {
        at[axis] = D == kForward ? (at[axis] + 3 * space_.free_roughly_until(axis, at) + 2) / 4
                                 : (at[axis] + space_.free_since(axis, at)) / 2;
        observer_.walked_to(at);
      }
      if (same(at, stuck_[D]) && !take_unit_step<D>(at)) return Verdict::kUnknown;
      visit(at);
    }
    return Verdict::kClose;
  }

  // Tries only the vertices between where the two greedy walks got stuck. Those that either walk
  // has passed are near the other curve.
  template <Walk D>
  Verdict find_far_vertex() {
    for (int axis = 0; axis < 2; ++axis) {
      for (int offset = 1; offset < stuck_[kBackward][axis] - stuck_[kForward][axis]; offset *= 2) {
        const int vertex = stuck_[D][axis] + kSign<D> * offset;
        if (!space_.line_is_blocked(1 - axis, vertex)) continue;
        observer_.line_blocked(1 - axis, vertex);
        return Verdict::kFar;
      }
    }
    return Verdict::kUnknown;
  }

  // Steps to the neighbouring corner with the shortest leash, if that is surely free. A cell's free
  // space is convex, so a step between free corners needs no other test.
  template <Walk D>
  bool take_unit_step(Corner& at) {
    const Corner diagonal = {std::clamp(at[0] + kSign<D>, 0, end_[0]),
                             std::clamp(at[1] + kSign<D>, 0, end_[1])};
    Corner best = diagonal;
    double shortest = space_.squared_leash(diagonal);
    for (const Corner& side : {Corner{diagonal[0], at[1]}, Corner{at[0], diagonal[1]}}) {
      const double leash = space_.squared_leash(side);
      if (leash < shortest && !same(side, at)) std::tie(best, shortest) = std::pair(side, leash);
    }
    if (shortest > space_.radius().surely_within) return false;
    observer_.walked_to(at = best);
    return true;
  }

  // Steps to the end of the current node on the curve with more vertices left, and in proportion on
  // the other, if the boxes show that all of the step is free.
  bool take_long_step(Corner& at, int level) {
    const int lead = end_[0] - at[0] >= end_[1] - at[1] ? 0 : 1;
    const int trail = 1 - lead;
    Corner next;
    next[lead] = node_end(lead, at[lead], level);
    const auto share = static_cast<int>(int64_t{next[lead] - at[lead]} * (end_[trail] - at[trail]) /
                                        (end_[lead] - at[lead]));
    next[trail] = std::min(at[trail] + share, node_end(trail, at[trail], level));
    if (!surely_close(node_box(lead, at[lead], level),
                      share == 0 ? Box<Dim>::around(space_.curve(trail)[at[trail]])
                                 : node_box(trail, at[trail], level))) {
      return false;
    }
    observer_.walked_to(at = next);
    return true;
  }

  // The paper's HeurClose: whether all of one box is surely within the distance of all of the
  // other.
  bool surely_close(const Box<Dim>& a, const Box<Dim>& b) const {
    return squared_span(a, b) <= space_.radius().surely_within;
  }

  int node_end(int axis, int vertex, int level) const {
    return std::min((vertex | ((1 << level_bits(level)) - 1)) + 1, end_[axis]);
  }

  // Requires that `vertex` is not the last.
  Box<Dim> node_box(int axis, int vertex, int level) const {
    const Curve<Dim>& curve = space_.curve(axis);
    return level < curve.levels() ? curve.node_box(level, vertex >> level_bits(level))
                                  : curve.box();
  }

  const FreeSpace<Dim>& space_;
  const Corner end_;
  AnyObserver& observer_;
  // The corner at which each greedy walk got stuck.
  std::array<Corner, 2> stuck_ = {Corner{0, 0}, end_};
};

}  // namespace frechet

// The index's penalty, page split and sort order. As in the R*-tree, a split sorts the keys along
// each axis in turn and tries the cuts. It takes the one with the least total width, weighted by
// the keys on each side.
#include "kernel/index/split.h"

#include <climits>
#include <numeric>
#include <tuple>

#include "kernel/base/bytes.h"

namespace frechet {
namespace {

// Infinite bounds count as the largest float, so that sums and differences stay numbers.
double finite(float bound) { return std::clamp(bound, -FLT_MAX, FLT_MAX); }

template <int Dim>
double total_width(const KeyBounds<Dim>& bounds) {
  double sum = 0;
  for (int k = 0; bounds.has_landmarks() && k < bounds.kCount; ++k) {
    sum += finite(bounds.high[k]) - finite(bounds.low[k]);
  }
  return sum;
}

// Keys of different families are kept on separate pages. There is a family for each SRID, and one
// for the rows without landmarks.
template <int Dim>
int64_t family(const KeyBounds<Dim>& bounds) {
  return bounds.has_landmarks() ? bounds.srid : INT64_MAX;
}

// Returns a number that grows with the size of the largest cell of a binary grid that separates two
// floats. The coordinate in which it is highest decides the Z-order, so the bits need not be
// interleaved. Cells are ranked by their absolute size, whatever the floats' own magnitude.
int parting_level(float x, float y) {
  constexpr int kMantissaBits = 23;
  const auto p = read_bytes<uint32_t>(&x);
  const auto q = read_bytes<uint32_t>(&y);
  if (x == y) return INT_MIN;
  if ((x < 0) != (y < 0)) return INT_MAX;
  const int exponent = static_cast<int>(std::max(p << 1, q << 1) >> (kMantissaBits + 1));
  return std::max(exponent, 1) + std::min(31 - __builtin_clz(p ^ q), kMantissaBits);
}

}  // namespace

template <int Dim>
float insertion_penalty(const KeyBounds<Dim>& existing, const KeyBounds<Dim>& added) {
  if (family(existing) != family(added)) {
    return existing.srid == existing.kMixedSrids ? FLT_MAX / 2 : FLT_MAX;
  }
  KeyBounds<Dim> both = existing;
  both.extend(added);
  const double width = total_width(both);
  // The second term prefers the tighter of pages that need not grow.
  return static_cast<float>(
      std::min<double>(width - total_width(existing) + width * 0.001, FLT_MAX / 4));
}

template <int Dim>
Split choose_split(const std::vector<KeyBounds<Dim>>& keys) {
  const int count = static_cast<int>(keys.size());
  const int least = std::max(1, count * 30 / 100);
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  Split best = {order, count / 2};
  double best_cost = kInfinity;
  std::vector<double> left_width(count + 1);
  for (int k = 0; k < KeyBounds<Dim>::kCount; ++k) {
    const auto rank = [&](int key) {
      return std::pair(family(keys[key]), finite(keys[key].low[k]) + finite(keys[key].high[k]));
    };
    std::sort(order.begin(), order.end(), [&](int x, int y) { return rank(x) < rank(y); });
    KeyBounds<Dim> left;
    for (int cut = 1; cut <= count; ++cut) {
      left.extend(keys[order[cut - 1]]);
      left_width[cut] = total_width(left);
    }
    KeyBounds<Dim> right;
    for (int cut = count - 1; cut > 0; --cut) {
      if (family(keys[order[cut - 1]]) != family(keys[order[cut]])) return {order, cut};
      right.extend(keys[order[cut]]);
      if (cut < least || count - cut < least) continue;
      const double cost = left_width[cut] * cut + total_width(right) * (count - cut);
      const bool more_even = std::abs(2 * cut - count) < std::abs(2 * best.left_count - count);
      if (cost < best_cost || (cost == best_cost && more_even)) {
        best_cost = cost;
        best = {order, cut};
      }
    }
  }
  return best;
}

template <int Dim>
int compare_keys(const KeyBounds<Dim>& x, const KeyBounds<Dim>& y) {
  if (family(x) != family(y)) return family(x) < family(y) ? -1 : 1;
  int decisive = 0;
  int highest = INT_MIN;
  for (int k = 0; k < x.kCount; ++k) {
    const int level = parting_level(x.low[k], y.low[k]);
    if (level > highest) std::tie(decisive, highest) = std::pair(k, level);
  }
  return (x.low[decisive] > y.low[decisive]) - (x.low[decisive] < y.low[decisive]);
}

template int compare_keys(const KeyBounds<2>&, const KeyBounds<2>&);
template int compare_keys(const KeyBounds<3>&, const KeyBounds<3>&);
template float insertion_penalty(const KeyBounds<2>&, const KeyBounds<2>&);
template float insertion_penalty(const KeyBounds<3>&, const KeyBounds<3>&);
template Split choose_split(const std::vector<KeyBounds<2>>&);
template Split choose_split(const std::vector<KeyBounds<3>>&);

}  // namespace frechet

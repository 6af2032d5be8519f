// Order statistics, which unlike a mean are not swayed by a few bad values.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "kernel/base/interrupt.h"

namespace frechet {

// Returns the value below which this share of the values lie, rounding down. It reorders them, and
// there must be at least one.
template <class T>
T quantile_of(std::vector<T>& values, double share) {
  const auto rank = static_cast<ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), values.begin() + rank, values.end());
  poll_interrupt(static_cast<int64_t>(4 * values.size()));
  return values[rank];
}

template <class T>
T median_of(std::vector<T>& values) {
  return quantile_of(values, 0.5);
}

}  // namespace frechet

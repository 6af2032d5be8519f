// Order statistics, which unlike a mean are not swayed by a few bad values.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace frechet {

// Returns the value below which this share of the values lie, rounding down. It reorders them, and
// there must be at least one.
inline double quantile_of(std::vector<double>& values, double share) {
  const auto rank = static_cast<ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), values.begin() + rank, values.end());
  return values[rank];
}

inline double median_of(std::vector<double>& values) { return quantile_of(values, 0.5); }

}  // namespace frechet

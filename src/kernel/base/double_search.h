// Finds the exact double at which a test turns from false to true.
//
// The bit patterns of the non-negative doubles are ordered as their values are. So the search
// treats them as integers: it gallops away from a guess (exponential search), and then bisects.
#pragma once

#include <cstdint>

#include "kernel/base/bytes.h"
#include "kernel/base/geometry.h"

namespace frechet {

// The rank of a non-negative double is the number of such doubles below it.
inline int64_t rank_of(double value) { return read_bytes<int64_t>(&value); }
inline double with_rank(int64_t rank) { return read_bytes<double>(&rank); }

// Returns the smallest double that passes a monotone test, which kMaxDistance must pass. It takes
// two tests if the guess is right, and about 2 log2(k) if the guess is k doubles off.
template <class Test>
double smallest_passing(double guess, const Test& passes) {
  int64_t failing = -1;
  int64_t passing = rank_of(kMaxDistance);
  int64_t next = std::clamp(rank_of(guess), int64_t{0}, passing - 1);
  for (int64_t stride = 1; passing - failing > 1; stride = std::min(stride, INT64_MAX >> 3) * 2) {
    const bool passed = passes(with_rank(next));
    (passed ? passing : failing) = next;
    const int64_t step = std::min(stride, (passing - failing) / 2);
    next = passed ? passing - step : failing + step;
  }
  return with_rank(passing);
}

}  // namespace frechet

// Splits a recording into periods of moving, standing still and not recording.
//
// - An edge is part of a *stop* if it lies in some run of fixes that lasts at least `seconds` and
//   spans at most `distance`, as curve/extent.h measures spans. Such runs overlap, so a stop may
//   drift. Taking only the first run that fits, as stay-point detection does, would cut it up.
// - Any other edge that lasts at least `seconds` is a *gap*. The rest are *moves*.
// - An outlier must not cut a stop in two. So a move between two stops joins them if it lasts under
//   `seconds`, ends within `distance` of where it began, and spans under four times `distance`.
//
// A sliding window finds the longest narrow run that ends at each fix. Time and memory are linear.
#pragma once

#include <cstdint>
#include <vector>

#include "kernel/base/geometry.h"

namespace frechet {

// A longest run of edges of one kind, from the fix `first` to the fix `last`.
struct Period {
  enum Kind : uint8_t { kMove, kStop, kGap } kind;
  int first;
  int last;
};

// Returns the periods in order; each begins where the one before ends. Times must be finite and
// never go back. 3D points are taken to be Earth-centred, and `distance` is then in metres.
template <int Dim>
std::vector<Period> split_into_periods(const std::vector<Point<Dim>>& points,
                                       const std::vector<double>& times, double distance,
                                       double seconds);

}  // namespace frechet

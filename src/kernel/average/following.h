// Where a recording passes each station of a line, in order.
//
// Unlike a traversal, this matching may leave out stations and any part of the recording. So a
// spike, a stop or another start costs nothing, and moves no other match.
#pragma once

#include <vector>

#include "kernel/curve/curve.h"

namespace frechet {

struct Following {
  static constexpr double kMissed = -1;

  // For each station, a position on the recording, or kMissed. Positions never decrease.
  std::vector<double> positions;
  // The sum, over the matches, of how much nearer than `reach` they are.
  double gain = 0;
};

// The matching of greatest gain among the places where the recording comes closest to a station.
// Consecutive vertices must differ, unless there are only two. A station costs a search of the
// curve's tree and the segments within `reach`, for a bounded number of passes.
template <int Dim>
Following follow_stations(const std::vector<Point<Dim>>& stations, const Curve<Dim>& recording,
                          double reach);

}  // namespace frechet

// Where a recording passes each station of a line, in order.
//
// Unlike a traversal, this matching may leave out stations and any part of the recording. So a
// spike, a stop or another start costs nothing, and moves no other match.
#pragma once

#include "kernel/average/typical.h"

namespace frechet {

struct Following {
  static constexpr double kMissed = -1;

  // For each station, a position on the recording, or kMissed. Positions never decrease.
  std::vector<double> positions;
  // The sum, over the matches, of how much nearer than `reach` they are.
  double gain = 0;
  int matches = 0;
};

// Points along the line, about `step` apart at most. Its vertices, and so its corners, are among
// them, unless they are less than `least_step` apart.
template <int Dim>
Vertices<Dim> stations_along(const Vertices<Dim>& line, double step, double least_step);

// Matches as many stations as it can to places where the recording comes closest to them, and of
// such matchings takes the closest. The number comes first, or else laps would be left out to pair
// those that happen to be alike.
//
// Consecutive vertices must differ, unless there are only two. A station costs a search of the
// curve's tree and the segments within `reach`, for a bounded number of passes.
template <int Dim>
Following follow_stations(const Curve<Dim>& stations, const Curve<Dim>& recording, double reach);

}  // namespace frechet

// Finds where a recording passes each station, in order. Stations are points along the draft of an
// average. The method is that of the longest common subsequence, with nearness for equality.
//
// Unlike a Fréchet matching, this one may leave out stations and any part of the recording. So a
// spike, a stop or another start costs nothing, and moves no other match.
#pragma once

#include "kernel/average/measurements.h"

namespace frechet {

struct StationMatches {
  static constexpr double kMissed = -1;

  // For each station, a place on the recording as Curve::at() takes it, or kMissed. The places
  // never decrease.
  std::vector<double> positions;
  // The sum, over the matches, of how much nearer than `match_distance` they are.
  double gain = 0;
  // How many stations are matched.
  int count = 0;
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
// curve's tree and the segments within `match_distance`, for a bounded number of passes. No match
// is farther than that distance.
template <int Dim>
StationMatches match_stations(const Curve<Dim>& stations, const Curve<Dim>& recording,
                              double match_distance);

}  // namespace frechet

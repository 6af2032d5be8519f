// Turns a recording so that it can be averaged with a draft: it is reversed if it runs the other
// way, and a loop is made to start where the draft does.
#pragma once

#include "kernel/average/station_matches.h"

namespace frechet {

struct Orientation {
  // 1 if the recording ran as the line does, -1 if it was reversed, and 0 on a tie.
  int direction_vote;
  // The matches of the recording after it was turned.
  StationMatches matches;
};

// Whether the recording ends near its start, or at a place that it has passed before.
template <int Dim>
bool is_loop(const Curve<Dim>& recording, double match_distance);

// Reverses the recording, and begins it elsewhere if it is a loop, where that follows the stations
// better. That costs two matchings, or up to six for a loop whose start is not the line's.
template <int Dim>
Orientation orient(const Curve<Dim>& stations, Curve<Dim>& recording, double match_distance);

}  // namespace frechet

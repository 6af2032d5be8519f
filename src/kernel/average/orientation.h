// Makes a recording run as a line does: in its direction, and round a loop from its start.
#pragma once

#include "kernel/average/following.h"

namespace frechet {

struct Orientation {
  // 1 if the recording ran as the line does, -1 if it was reversed, and 0 on a tie.
  int direction;
  // Of the recording as it now is.
  Following following;
};

// Whether the recording ends near its start, or at a place that it has passed before.
template <int Dim>
bool is_loop(const Curve<Dim>& recording, double reach);

// Reverses the recording, and begins it elsewhere if it is a loop, where that follows the stations
// better. Costs two matchings, or up to six for a loop whose start is not the line's.
template <int Dim>
Orientation orient(const Curve<Dim>& stations, Curve<Dim>& recording, double reach);

}  // namespace frechet

// Finds a plausible legal walk that is within the Fréchet distance of the whole track, if there is
// any. It sweeps the free space of the track and the network, as in "Matching planar maps" (Alt,
// Efrat, Rote and Wenk, 2003), and prefers the walks that plausibility.h makes cheap.
#pragma once

#include "kernel/map_match/plausibility.h"
#include "kernel/map_match/walk.h"

namespace frechet {

// The result is empty only if there is no such walk. The track must have no gap. Each leg is within
// the distance of its stretch of the track, up to rounding, and starts as early as it can, both on
// its arc and on the track.
template <int Dim>
Walk legal_walk(const Plausibility<Dim>& costs, ArcStates& arcs);

}  // namespace frechet

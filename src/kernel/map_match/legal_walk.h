// The most plausible of the legal walks that are within the distance of the whole track.
#pragma once

#include "kernel/map_match/plausibility.h"
#include "kernel/map_match/walk.h"

namespace frechet {

// Empty only if there is none. The track has no gap. Each leg is within the distance of its part of
// the track, up to rounding, and starts as early as it can, on its arc and on the track.
template <int Dim>
Walk legal_walk(const Plausibility<Dim>& costs, ArcStates& arcs);

}  // namespace frechet

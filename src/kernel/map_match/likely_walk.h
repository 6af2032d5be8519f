// The most plausible walk, whether or not it stays within the distance of the track.
#pragma once

#include "kernel/map_match/plausibility.h"
#include "kernel/map_match/walk.h"

namespace frechet {

// It may skip waypoints, turn back inside a two-way edge, and fall into parts. Between two legs of
// a part, the track has a gap in which the change lies. No leg is marked as matched.
template <int Dim>
Walk likely_walk(const Plausibility<Dim>& costs, ArcStates& arcs);

}  // namespace frechet

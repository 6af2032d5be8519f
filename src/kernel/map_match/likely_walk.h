// Finds the most plausible walk for a track, whether or not it stays within the distance.
//
// This is Viterbi's algorithm, as in map matching by a hidden Markov model. Its steps are the
// track's waypoints, its states are the contacts of each with the roads, and plausibility.h gives
// the costs.
#pragma once

#include "kernel/map_match/plausibility.h"
#include "kernel/map_match/walk.h"

namespace frechet {

// The walk may skip waypoints, turn back inside a two-way edge, and fall into parts. Between two
// legs of a part lies a window of the track that belongs to neither; the caller places the change
// in it. No leg is marked as matched.
template <int Dim>
Walk likely_walk(const Plausibility<Dim>& costs, ArcStates& arcs);

}  // namespace frechet

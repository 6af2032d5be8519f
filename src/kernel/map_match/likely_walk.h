// Finds the most plausible walk for a track, whether or not it stays within the distance.
#pragma once

#include "kernel/map_match/viterbi.h"

namespace frechet {

// The walk may skip waypoints, turn back inside a two-way edge, and fall into parts. Its windows
// are still open, and no leg is marked as matched. If `rivals` is not null, it gets those of the
// walk.
template <int Dim>
CostedWalk likely_walk(const Plausibility<Dim>& costs, SearchScratch& scratch,
                       std::vector<Rival>* rivals);

}  // namespace frechet

// Finds a walk through the roads whose Fréchet distance from the whole track is at most the user's
// distance, if there is any. It is *legal*: it takes no one-way edge the wrong way. The search
// sweeps the free space of the track and the network, as in "Matching planar maps" (Alt, Efrat,
// Rote and Wenk, 2003), and prefers the walks that plausibility.h makes cheap.
#pragma once

#include "kernel/map_match/plausibility.h"
#include "kernel/map_match/walk.h"

namespace frechet {

// Whether a search must find a walk if there is any, or only one that never falls far behind the
// most plausible.
enum class Thoroughness : uint8_t { kPlausible, kComplete };

// `costs` has the track, the roads and the distance. The result is empty if no walk is found. The
// track must have no gap. Each leg (walk.h) is within the distance of its stretch of the track, up
// to rounding. Where the start of a leg is open to choice, it is the earliest: nearest to the start
// of its arc, and to the start of the track.
template <int Dim>
Walk legal_walk(const Plausibility<Dim>& costs, SearchScratch& scratch, Thoroughness thoroughness);

// The same as a complete search, for walks that start on this arc.
template <int Dim>
Walk legal_walk_from(const Plausibility<Dim>& costs, SearchScratch& scratch, Arc start);

// Whether any legal walk is within the distance of these vertices of the track.
template <int Dim>
bool can_be_followed(const Plausibility<Dim>& costs, SearchScratch& scratch,
                     const VertexRange& vertices);

}  // namespace frechet

// Keeps an index scan from ordering by anything after a Fréchet distance.
//
// An empty row's distance is NULL, but an index can rank only a NULL row so, and the server stops
// comparing at two NULL distances. An incremental sort orders such ties rightly.
#pragma once

namespace frechet::pg {

// The library is loaded in time: the planner calls the distances' support functions first.
void install_ordering_hook();

}  // namespace frechet::pg

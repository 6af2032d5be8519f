// Builds the proof of a "no" of the complete decider, by the paper's search for a NO certificate.
// It chains the walls that the decider met into a cut, which no traversal can pass.
#pragma once

#include <vector>

#include "kernel/certificate/certificate.h"
#include "kernel/decide/free_space.h"

namespace frechet {

// A non-free part of the grid line along `axis` at `vertex`, between two slots. An end on a segment
// lies just outside that vertex's disc.
struct Wall {
  int axis;
  int vertex;
  int low;
  int high;
};

// Returns a chain of walls from the bottom or right side of the diagram to the top or left side,
// each starting to the lower right of where the last one ended. One exists among the walls met by a
// decision that said no, as the decision relied on nothing else. It takes O(N log N) time for N
// walls.
template <int Dim>
std::vector<Step> find_cut(const FreeSpace<Dim>& space, const std::vector<Wall>& walls);

}  // namespace frechet

// The paper's search for a NO certificate among the non-free parts of the scanned lines.
#pragma once

#include <vector>

#include "kernel/certificate/certificate.h"
#include "kernel/decide/free_space.h"

namespace frechet {

// A non-free part of the line along `axis` at `vertex`, between two slots. An end on a segment lies
// just outside that vertex's disc.
struct Wall {
  int axis;
  int vertex;
  int low;
  int high;
};

// A chain of walls from the bottom or right side of the diagram to the top or left side, each
// starting to the lower right of where the last one ended. One exists among the walls met by a
// decision that said no, as the decision relied on nothing else. O(N log N).
template <int Dim>
std::vector<Step> find_cut(const FreeSpace<Dim>& space, const std::vector<Wall>& walls);

}  // namespace frechet

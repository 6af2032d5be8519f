// A path through the cells of the diagram on which the leashes are short in sum.
#pragma once

#include <vector>

#include "kernel/curve/curve.h"

namespace frechet {

// For each vertex of the first curve, the segment of the second on which it is passed. Never
// decreases, from the first segment to the last.
using CellPath = std::vector<int>;

// Stays about between two paths, and knows no limit on a leash. It refines the path of every other
// vertex, and so on recursively, in a narrow band. O(n + m).
template <int Dim>
CellPath align(const Curve<Dim>& a, const Curve<Dim>& b, const CellPath& lowest,
               const CellPath& highest);

}  // namespace frechet

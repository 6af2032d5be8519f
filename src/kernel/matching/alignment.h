// Finds a path through the cells of the free-space diagram along which the leashes have a small
// sum.
//
// This is dynamic time warping from coarse to fine, as in FastDTW (Salvador and Chan, 2007). The
// curves are first aligned with every other vertex left out, recursively, and that path is then
// refined within a narrow band. The result is good, but need not be the best.
#pragma once

#include <vector>

#include "kernel/curve/curve.h"

namespace frechet {

// For each vertex of the first curve, the segment of the second curve that it is paired with. The
// values never decrease, and run from the first segment to the last.
using CellPath = std::vector<int>;

// Returns a path that stays roughly between `lowest` and `highest`. It may stray a little outside
// them, and it puts no limit on the length of a leash. O(n + m).
template <int Dim>
CellPath align(const Curve<Dim>& a, const Curve<Dim>& b, const CellPath& lowest,
               const CellPath& highest);

}  // namespace frechet

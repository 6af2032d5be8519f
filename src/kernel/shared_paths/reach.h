// How far other lines follow a curve, from a given location on it, within a Fréchet distance.
//
// This is partial matching in the free-space diagram (Alt and Godau, 1995): a traversal may start
// and end anywhere on the other lines. decide/lowest_traversal.h finds the last vertex that can be
// reached, and only the segment after it is worked out cell by cell.
#pragma once

#include <optional>

#include "kernel/base/location.h"
#include "kernel/curve/lines.h"

namespace frechet {

// Goes along the curve from `from` towards `to`, forward or backward. Returns the furthest location
// such that one of the lines contains the curve up to there, or nothing if `from` is near no line.
// The result is exact at vertices, and right up to rounding between them. The time is about linear
// in the stretch that is followed, for each line that passes `from`.
//
// A caller that needs no precise answer for an early failure passes `rough_vertices`. If one of
// that many first vertices on the way cannot be reached, the result is that vertex itself.
template <int Dim>
std::optional<Location> reach(const Curve<Dim>& curve, const Location& from, const Location& to,
                              const Lines<Dim>& lines, double distance, int rough_vertices = 0);

}  // namespace frechet

// How far a curve can be followed along other lines.
#pragma once

#include <optional>

#include "kernel/base/location.h"
#include "kernel/curve/lines.h"

namespace frechet {

// The furthest place on the way from `from` to `to`, forward or backward, such that one of the
// lines contains the curve up to there. Absent if `from` is near none. Exact at vertices, and up to
// rounding between them. About linear in the part followed, for each line that passes `from`.
//
// If one of the first `rough_vertices` vertices on the way cannot be reached, returns that instead.
template <int Dim>
std::optional<Location> reach(const Curve<Dim>& curve, const Location& from, const Location& to,
                              const Lines<Dim>& lines, double distance, int rough_vertices = 0);

}  // namespace frechet

// A traversal within a given distance whose leashes are mostly far shorter.
#pragma once

#include <vector>

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"

namespace frechet {

// The leash at each vertex of either curve but the ends, in order. A vertex is tied to its nearest
// point on a path of short leashes, unless order or the distance forbid that. Requires that the
// curves are within the distance.
template <int Dim>
std::vector<Leash> short_traversal(const Curve<Dim>& a, const Curve<Dim>& b, double distance);

}  // namespace frechet

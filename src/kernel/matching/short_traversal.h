// Finds a traversal of two curves that keeps within a given distance, and whose leashes are mostly
// far shorter than that.
//
// The lowest and the highest traversal bound a corridor in the free-space diagram. alignment.h
// suggests a path of short leashes through it, and the lowest traversal above that path brings
// every leash back within the distance.
#pragma once

#include <vector>

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"

namespace frechet {

// Returns the leash at each inner vertex of either curve, in order. A vertex is tied to the nearest
// point of the segment that it is paired with, unless the order of the vertices or the distance
// forbids that. The curves must be within the distance.
template <int Dim>
std::vector<Leash> short_traversal(const Curve<Dim>& a, const Curve<Dim>& b, double distance);

}  // namespace frechet

// Which points of two curves the Fréchet distance pairs with each other, and where they are
// farthest apart.
//
// Many traversals attain the distance, and most have needlessly long leashes. The aim here is a
// locally correct matching (Buchin, Buchin, Meulemans and Speckmann, 2012): one in which every part
// is itself an optimal traversal between its ends. It starts from any optimal traversal, and
// *tightens* it by lowering its peaks. A Leash (base/location.h) is a pair of locations.
#pragma once

#include <vector>

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"

namespace frechet {

// If the curves have at most this many vertices together, every part of the traversal is optimal
// between its ends. On longer curves, the tightening stops after a linear amount of work.
constexpr int kMostVerticesFullyTightened = 500;

// Returns a leash for every vertex of either curve, in order. Between two leashes, both ends move
// in a straight line. Leashes are kept short away from the bottleneck too, in about linear time.
// The result is exact up to the rounding of the points that are placed on segments.
template <int Dim>
std::vector<Leash> optimal_traversal(const Curve<Dim>& a, const Curve<Dim>& b);

// Returns the bottleneck: a leash of length `distance` that no traversal can get past with a
// shorter one. `distance` must be the curves' Fréchet distance.
template <int Dim>
Leash longest_leash(const Curve<Dim>& a, const Curve<Dim>& b, double distance);

}  // namespace frechet

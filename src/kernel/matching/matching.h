// An optimal traversal of two curves, as leashes between them.
#pragma once

#include <vector>

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"

namespace frechet {

// Up to this many vertices in all, every part of a traversal is optimal between its ends.
constexpr int kMostVerticesFullyTightened = 500;

// A leash for every vertex of either curve, in order; between two leashes, both ends move straight.
// Leashes are kept short away from the bottleneck too, in about linear time. Exact up to the
// rounding of the points placed on segments.
template <int Dim>
std::vector<Leash> optimal_traversal(const Curve<Dim>& a, const Curve<Dim>& b);

// Given their distance, a leash that is as long because the curves force it to be.
template <int Dim>
Leash longest_leash(const Curve<Dim>& a, const Curve<Dim>& b, double distance);

}  // namespace frechet

// An optimal traversal of two curves, as leashes between them.
#pragma once

#include <functional>

#include "kernel/parts/stretch.h"

namespace frechet {

// A place on each curve.
using Leash = std::array<Location, 2>;

// Reports a leash for every vertex of either curve, in order; between two leashes, both ends move
// straight. Each part of the traversal is itself optimal between its ends, so leashes stay short
// away from the bottleneck. Exact up to the rounding of the points placed on segments.
template <int Dim>
void traverse(const Curve<Dim>& a, const Curve<Dim>& b,
              const std::function<void(const Leash&)>& report);

// A leash that is as long as the distance because the curves force it to be.
template <int Dim>
Leash longest_leash(const Curve<Dim>& a, const Curve<Dim>& b);

}  // namespace frechet

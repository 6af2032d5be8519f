// The distances, exact to the last bit.
#pragma once

#include <optional>

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"

namespace frechet {

// The smallest double for which within() holds.
template <int Dim>
double distance(const Curve<Dim>& a, const Curve<Dim>& b);

// The smallest double for which contains() holds.
template <int Dim>
double subcurve_distance(const Curve<Dim>& track, const Curve<Dim>& route);

// Given their distance, the leash of that length which no shorter one gets past, up to rounding.
// Absent in the rare case that rounding hides it. Costs one decision.
template <int Dim>
std::optional<Leash> bottleneck(const Curve<Dim>& a, const Curve<Dim>& b, double distance);

}  // namespace frechet

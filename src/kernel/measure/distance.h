// The Fréchet distance, exact to the last bit. It is found by asking the decider about a few
// well-chosen distances (distance_search.h).
#pragma once

#include <optional>

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"

namespace frechet {

// The smallest double for which within() is true.
template <int Dim>
double distance(const Curve<Dim>& a, const Curve<Dim>& b);

// The smallest double for which contains() is true.
template <int Dim>
double subcurve_distance(const Curve<Dim>& track, const Curve<Dim>& route);

// Takes the curves' Fréchet distance, and returns the leash that forces it: one of that length, up
// to rounding, at a point that no shorter leash gets past. It is absent in the rare case that
// rounding hides it. This costs one decision.
template <int Dim>
std::optional<Leash> bottleneck(const Curve<Dim>& a, const Curve<Dim>& b, double distance);

}  // namespace frechet

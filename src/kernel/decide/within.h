// The two decisions that most callers need, as plain functions. decider.h has the method. Curves
// must be valid, and distances neither negative nor NaN.
#pragma once

#include "kernel/curve/curve.h"

namespace frechet {

// Whether the continuous Fréchet distance is at most `distance`. Exact, ties included.
template <int Dim>
bool within(const Curve<Dim>& a, const Curve<Dim>& b, double distance);

// Whether some part of `track` is within `distance` of the whole of `route`. Exact.
template <int Dim>
bool contains(const Curve<Dim>& track, const Curve<Dim>& route, double distance);

}  // namespace frechet

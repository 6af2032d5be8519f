// The distances, exact to the last bit.
#pragma once

#include "kernel/curve/curve.h"

namespace frechet {

// The smallest double for which within() holds.
template <int Dim>
double distance(const Curve<Dim>& a, const Curve<Dim>& b);

// The smallest double for which contains() holds.
template <int Dim>
double subcurve_distance(const Curve<Dim>& track, const Curve<Dim>& route);

}  // namespace frechet

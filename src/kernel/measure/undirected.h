// The Fréchet distance of curves whose direction does not matter. Both directions are tried.
#pragma once

#include "kernel/curve/curve.h"

namespace frechet {

// Both take the better of `b` as it is and `b` reversed.
template <int Dim>
bool within_undirected(const Curve<Dim>& a, const Curve<Dim>& b, double distance);
template <int Dim>
double distance_undirected(const Curve<Dim>& a, const Curve<Dim>& b);

}  // namespace frechet

// The kernel's plain interface. Curves must be valid, and distances neither negative nor NaN.
#pragma once

#include "kernel/curve.h"

namespace frechet {

// Whether the continuous Fréchet distance is at most `distance`. Exact, ties included.
template <int Dim>
bool within(const Curve<Dim>& a, const Curve<Dim>& b, double distance);

// The smallest double for which within() holds.
template <int Dim>
double distance(const Curve<Dim>& a, const Curve<Dim>& b);

// The better of `b` as it is and `b` reversed.
template <int Dim>
bool within_undirected(const Curve<Dim>& a, const Curve<Dim>& b, double distance);
template <int Dim>
double distance_undirected(const Curve<Dim>& a, const Curve<Dim>& b);

// Whether some part of `track` is within `distance` of the whole of `route`. Exact.
template <int Dim>
bool contains(const Curve<Dim>& track, const Curve<Dim>& route, double distance);

// The smallest double for which contains() holds.
template <int Dim>
double subcurve_distance(const Curve<Dim>& track, const Curve<Dim>& route);

}  // namespace frechet

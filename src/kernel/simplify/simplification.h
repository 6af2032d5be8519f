// The simplification behind frechet_simplify: it drops vertices while the result stays within a
// given Fréchet distance of the curve. The method is greedy, after Agarwal, Har-Peled, Mustafa and
// Wang (2005), so it keeps few vertices but not always the fewest.
#pragma once

#include <vector>

#include "kernel/globe/globe.h"

namespace frechet {

// Returns the ascending indices of the vertices to keep, with both ends among them. Their polyline
// is within() the tolerance of the curve, exactly and with ties included. It takes O(size log size)
// time.
template <int Dim>
std::vector<int> simplify_within(const Curve<Dim>& curve, double tolerance);

// The same on the globe. Only given vertices are kept, never those that split a long edge, and the
// guarantee is that of decide_in_metres().
std::vector<int> simplify_within(const GlobeCurve& curve, double metres);

}  // namespace frechet

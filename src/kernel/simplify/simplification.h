// As few of a curve's vertices as can be found that stay within a Fréchet distance of it.
#pragma once

#include <vector>

#include "kernel/globe/globe.h"

namespace frechet {

// The ascending indices of vertices, both ends among them, for whose polyline within() holds at
// `tolerance`. Exact, ties included. O(size log size).
template <int Dim>
std::vector<int> simplify_within(const Curve<Dim>& curve, double tolerance);

// The same among the given vertices, for within() through decide_in_metres().
std::vector<int> simplify_within(const GlobeCurve& curve, double metres);

}  // namespace frechet

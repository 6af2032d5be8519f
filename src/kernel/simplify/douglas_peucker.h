// Douglas–Peucker simplification to a given number of vertices, and a proven bound on the Fréchet
// distance of the result from the original. Index keys, approximations and pictures use it. To
// simplify within a given distance, see simplification.h.
#pragma once

#include <utility>
#include <vector>

#include "kernel/curve/curve.h"

namespace frechet {

// Returns the ascending indices of at most `limit` >= 2 vertices that stay close to the curve, with
// both ends among them. It takes O(size * limit) time at worst, and usually O(size log limit). The
// first `sampled` <= `limit` vertices are chosen among samples of each chord, which is quicker and
// a little worse.
template <int Dim>
std::vector<int> douglas_peucker(const Curve<Dim>& curve, int limit, int sampled = 0);

// An upper bound on the Fréchet distance between the curve and the polyline `stand_ins`, in which
// the k-th point stands for vertex kept[k]. O(size).
template <int Dim>
double simplification_error(const Curve<Dim>& curve, const std::vector<int>& kept,
                            const std::vector<Point<Dim>>& stand_ins);

// Returns the curve of at most `limit` kept vertices, and simplification_error() for it.
template <int Dim>
std::pair<Curve<Dim>, double> simplified_with_error(const Curve<Dim>& curve, int limit);

}  // namespace frechet

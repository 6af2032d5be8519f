// Simplification with a proven bound on the Fréchet distance from the original.
#pragma once

#include <utility>
#include <vector>

#include "kernel/curve/curve.h"

namespace frechet {

// The indices of at most `limit` >= 2 vertices that follow the curve closely, both ends among them.
// Repeatedly splits the chord that strays most. O(size * limit) at worst, O(size log limit)
// usually. The first `sampled` <= `limit` vertices are chosen among samples of each chord, which is
// quicker and a little worse.
template <int Dim>
std::vector<int> douglas_peucker(const Curve<Dim>& curve, int limit, int sampled = 0);

// An upper bound on the Fréchet distance between the curve and the polyline `stand_ins`, in which
// the k-th point stands for vertex kept[k]. O(size).
template <int Dim>
double simplification_error(const Curve<Dim>& curve, const std::vector<int>& kept,
                            const std::vector<Point<Dim>>& stand_ins);

// The curve of the kept vertices, and simplification_error() for it.
template <int Dim>
std::pair<Curve<Dim>, double> simplified_with_error(const Curve<Dim>& curve, int limit);

}  // namespace frechet

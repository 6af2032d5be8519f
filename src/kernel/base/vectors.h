// Vector arithmetic on points: sums, dot products and lengths.
//
// Nothing here bounds its rounding error. For exact answers, see exact/predicates.h.
#pragma once

#include <vector>

#include "kernel/base/geometry.h"

namespace frechet {

// A line that is still being made, unlike a Curve.
template <int Dim>
using Vertices = std::vector<Point<Dim>>;

template <size_t Dim>
std::array<double, Dim> vector_sum(std::array<double, Dim> u, const std::array<double, Dim>& v) {
  for (size_t d = 0; d < Dim; ++d) u[d] += v[d];
  return u;
}

template <size_t Dim>
std::array<double, Dim> difference(const std::array<double, Dim>& p,
                                   const std::array<double, Dim>& q) {
  std::array<double, Dim> result;
  for (size_t d = 0; d < Dim; ++d) result[d] = p[d] - q[d];
  return result;
}

// Returns u + factor * v.
template <size_t Dim>
std::array<double, Dim> plus_scaled(std::array<double, Dim> u, double factor,
                                    const std::array<double, Dim>& v) {
  for (size_t d = 0; d < Dim; ++d) u[d] += factor * v[d];
  return u;
}

// Works for doubles, and for the number types of exact/ too.
template <class Number, size_t Dim>
Number dot(const std::array<Number, Dim>& u, const std::array<Number, Dim>& v) {
  Number sum = u[0] * v[0];
  for (size_t d = 1; d < Dim; ++d) sum = sum + u[d] * v[d];
  return sum;
}

template <size_t Dim>
double squared_norm(const std::array<double, Dim>& v) {
  return dot(v, v);
}

// The vector of the given length that points the same way as `v`, which must not be zero.
inline Point<3> scaled_to(const Point<3>& v, double length) {
  const double factor = length / std::sqrt(squared_norm(v));
  return {v[0] * factor, v[1] * factor, v[2] * factor};
}

template <size_t Dim>
double distance_between(const std::array<double, Dim>& p, const std::array<double, Dim>& q) {
  return std::sqrt(squared_distance(p, q));
}

// The summed length of the segments between the points of a Curve or of a std::vector.
template <class Points>
double polyline_length(const Points& points) {
  double sum = 0;
  for (int k = 1; k < static_cast<int>(points.size()); ++k) {
    sum += distance_between(points[k - 1], points[k]);
  }
  return sum;
}

}  // namespace frechet

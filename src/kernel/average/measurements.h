// Small tools that the steps of the average share: medians, a mean that ignores outliers, and
// lengths and distances in plain doubles. None of them is exact, and none needs to be.
#pragma once

#include <vector>

#include "kernel/base/interrupt.h"
#include "kernel/base/quantile.h"
#include "kernel/base/vectors.h"
#include "kernel/curve/scan.h"
#include "kernel/simplify/simplification.h"

namespace frechet {

inline bool is_majority(size_t count, size_t total) { return 2 * count > total; }

// Up to `most` evenly spread indices below `count`.
inline std::vector<size_t> spread_indices(size_t count, size_t most) {
  std::vector<size_t> indices(std::min(count, most));
  for (size_t k = 0; k < indices.size(); ++k)
    indices[k] = (2 * k + 1) * count / (2 * indices.size());
  return indices;
}

// The same as polyline_length(), but it lets the statement be cancelled.
template <class Line>
double length_of(const Line& line) {
  poll_interrupt(static_cast<int64_t>(line.size()));
  return polyline_length(line);
}

// Of two middle values, this returns the lower.
template <class T>
T median(std::vector<T> values) {
  return median_of(values);
}

// The results of calling the function on each item.
template <class Items, class Function>
auto map_each(const Items& items, const Function& function) {
  std::vector<decltype(function(items[0]))> results;
  results.reserve(items.size());
  for (const auto& item : items) results.push_back(function(item));
  return results;
}

// The mean of the points that are no outliers. An outlier is several times as far from the
// coordinate-wise median as the median point is.
template <int Dim>
Point<Dim> robust_mean(const Vertices<Dim>& points) {
  constexpr double kOutlierRatio = 3.5;
  Point<Dim> middle;
  for (int d = 0; d < Dim; ++d) {
    middle[d] = (median(map_each(points, [&](const auto& p) { return p[d]; })) -
                 median(map_each(points, [&](const auto& p) { return -p[d]; }))) /
                2;
  }
  const std::vector<double> distances =
      map_each(points, [&](const auto& p) { return distance_between(p, middle); });
  const double limit = kOutlierRatio * median(distances);
  Point<Dim> mean{};
  int count = 0;
  for (size_t k = 0; k < points.size(); ++k) {
    if (distances[k] <= limit) mean = interpolate(mean, points[k], 1.0 / ++count);
  }
  return mean;
}

// The diagonal of the bounding box.
template <int Dim>
double extent_of(const Curve<Dim>& curve) {
  return distance_between(curve.box().low, curve.box().high);
}

template <int Dim>
double distance_to(const Curve<Dim>& curve, const Point<Dim>& point) {
  poll_interrupt(32);
  return std::sqrt(
      scans<Dim>.nearest(curve, 0, curve.last(), point, kInfinity, 0).squared_distance);
}

template <int Dim>
Vertices<Dim> simplified(const Curve<Dim>& curve, double tolerance) {
  return map_each(simplify_within(curve, tolerance), [&](int vertex) { return curve[vertex]; });
}

}  // namespace frechet

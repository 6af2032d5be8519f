// The robust statistics and small measurements that the steps of the average share.
#pragma once

#include <vector>

#include "kernel/base/interrupt.h"
#include "kernel/curve/scan.h"
#include "kernel/simplify/simplification.h"

namespace frechet {

template <int Dim>
using Vertices = std::vector<Point<Dim>>;

inline bool is_majority(size_t count, size_t total) { return 2 * count > total; }

// Up to `most` evenly spread indices below `count`.
inline std::vector<size_t> spread_indices(size_t count, size_t most) {
  std::vector<size_t> indices(std::min(count, most));
  for (size_t k = 0; k < indices.size(); ++k)
    indices[k] = (2 * k + 1) * count / (2 * indices.size());
  return indices;
}

template <size_t Dim>
double gap(const std::array<double, Dim>& p, const std::array<double, Dim>& q) {
  return std::sqrt(squared_distance(p, q));
}

template <class Line>
double length_of(const Line& line) {
  double sum = 0;
  for (int k = 1; k < static_cast<int>(line.size()); ++k) sum += gap(line[k - 1], line[k]);
  poll_interrupt(static_cast<int64_t>(line.size()));
  return sum;
}

// Of two middle values, the lower.
template <class T>
T median(std::vector<T> values) {
  const auto middle = values.begin() + (values.size() - 1) / 2;
  std::nth_element(values.begin(), middle, values.end());
  poll_interrupt(static_cast<int64_t>(4 * values.size()));
  return *middle;
}

template <class Items, class Function>
auto each(const Items& items, const Function& function) {
  std::vector<decltype(function(items[0]))> results;
  results.reserve(items.size());
  for (const auto& item : items) results.push_back(function(item));
  return results;
}

// The mean of the points that are not far from the median, by the standard of the nearer half.
template <int Dim>
Point<Dim> typical(const Vertices<Dim>& points) {
  constexpr double kOutlier = 3.5;
  Point<Dim> middle;
  for (int d = 0; d < Dim; ++d) {
    middle[d] = (median(each(points, [&](const auto& p) { return p[d]; })) -
                 median(each(points, [&](const auto& p) { return -p[d]; }))) /
                2;
  }
  const std::vector<double> gaps = each(points, [&](const auto& p) { return gap(p, middle); });
  const double limit = kOutlier * median(gaps);
  Point<Dim> mean{};
  int count = 0;
  for (size_t k = 0; k < points.size(); ++k) {
    if (gaps[k] <= limit) mean = interpolate(mean, points[k], 1.0 / ++count);
  }
  return mean;
}

// The diagonal of the bounding box.
template <int Dim>
double extent_of(const Curve<Dim>& curve) {
  return gap(curve.box().low, curve.box().high);
}

template <int Dim>
double distance_to(const Curve<Dim>& curve, const Point<Dim>& point) {
  poll_interrupt(32);
  return std::sqrt(
      scans<Dim>.nearest(curve, 0, curve.last(), point, kInfinity, 0).squared_distance);
}

template <int Dim>
Vertices<Dim> simplified(const Curve<Dim>& curve, double tolerance) {
  return each(simplify_within(curve, tolerance), [&](int vertex) { return curve[vertex]; });
}

}  // namespace frechet

// The *span* of some points is their diameter: the greatest distance between two of them. Unlike
// length, it does not grow while a receiver stands still and jitters.
//
// An Extent approximates it by the greatest width in 16 fixed directions, which is cheap to keep up
// to date as points are added. The true span is at most 0.5% more. A Chart first brings the points
// into a plane.
#pragma once

#include "kernel/base/geometry.h"

namespace frechet {

// Maps points to a plane around an origin, and keeps each one's distance and bearing from it. 3D
// points are taken to be Earth-centred. Their chart is close to an azimuthal equidistant
// projection, and is off by 0.3% at a span of 1,000 km.
template <int Dim>
struct Chart;

template <>
struct Chart<2> {
  explicit Chart(const Point<2>& centre) : origin(centre) {}
  Point<2> operator()(const Point<2>& point) const {
    return {point[0] - origin[0], point[1] - origin[1]};
  }

  Point<2> origin;
};

template <>
struct Chart<3> {
  explicit Chart(const Point<3>& centre) : origin(centre) {
    const double from_axis = std::sqrt(origin[0] * origin[0] + origin[1] * origin[1]);
    const double radius = std::sqrt(squared_distance(origin, Point<3>{}));
    if (from_axis == 0) return;
    east = {-origin[1] / from_axis, origin[0] / from_axis, 0};
    north = {-east[1] * origin[2] / radius, east[0] * origin[2] / radius, from_axis / radius};
  }

  Point<2> operator()(const Point<3>& point) const {
    Point<2> flat = {0, 0};
    for (int d = 0; d < 3; ++d) {
      flat[0] += (point[d] - origin[d]) * east[d];
      flat[1] += (point[d] - origin[d]) * north[d];
    }
    const double squared = squared_distance(flat, Point<2>{});
    // The origin and its antipode have no bearing, so any serves.
    if (squared == 0) return {std::sqrt(squared_distance(point, origin)), 0};
    const double scale = std::sqrt(squared_distance(point, origin) / squared);
    return {flat[0] * scale, flat[1] * scale};
  }

  Point<3> origin;
  Point<3> east = {1, 0, 0};
  Point<3> north = {0, 1, 0};
};

// The least and the greatest height of some points of a chart in each direction, where a *height*
// is a projection on that direction. The chart's origin is always one of the points.
struct Extent {
  static constexpr int kDirections = 16;
  using Heights = std::array<double, kDirections>;

  // The x and the y of the directions, which are pi / 16 apart.
  static constexpr std::array<Heights, 2> kAxes = [] {
    // These are written out, so that no result depends on the C library.
    constexpr std::array<double, 9> kCosines = {1,
                                                0.9807852804032304,
                                                0.9238795325112867,
                                                0.8314696123025452,
                                                0.7071067811865476,
                                                0.5555702330196022,
                                                0.3826834323650898,
                                                0.19509032201612828,
                                                0};
    std::array<Heights, 2> axes{};
    for (int k = 0; k < kDirections; ++k) {
      axes[0][k] = k <= 8 ? kCosines[k] : -kCosines[16 - k];
      axes[1][k] = kCosines[k <= 8 ? 8 - k : k - 8];
    }
    return axes;
  }();

  static double height_of(const Point<2>& point, int k) {
    return point[0] * kAxes[0][k] + point[1] * kAxes[1][k];
  }

  // Inlined and left as a loop, this gets the widest vectors that its caller is compiled for.
  [[gnu::always_inline]] void add(const Point<2>& point) {
#pragma GCC unroll 1
    for (int k = 0; k < kDirections; ++k) {
      const double height = height_of(point, k);
      low[k] = low[k] < height ? low[k] : height;
      high[k] = high[k] > height ? high[k] : height;
    }
  }

  // The span of these points and the other's together. Both must be on one chart.
  double span_with(const Extent& other) const {
    double span = 0;
    for (int k = 0; k < kDirections; ++k) {
      span = std::max(span, std::max(high[k], other.high[k]) - std::min(low[k], other.low[k]));
    }
    return span;
  }
  double span() const { return span_with(*this); }

  bool operator==(const Extent& other) const { return low == other.low && high == other.high; }

  Heights low{};
  Heights high{};
};

}  // namespace frechet

// Points and axis-aligned boxes in two or three dimensions, and the limits on coordinates and sizes
// under which the kernel's error bounds are valid.
#pragma once

#include <algorithm>
#include <array>
#include <cfloat>
#include <cmath>
#include <limits>

#if defined(__FAST_MATH__) || FLT_EVAL_METHOD != 0
#error "The error bounds need IEEE 754 doubles: no -ffast-math, no x87 excess precision."
#endif

namespace frechet {

// This limit keeps the fourth powers in the exact predicates finite.
constexpr double kMaxCoordinate = 1e60;
// No two valid points are this far apart, so larger distances are clamped to it.
constexpr double kMaxDistance = 1e61;
constexpr int kMaxVertices = 10'000'000;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

template <int Dim>
using Point = std::array<double, Dim>;

// The widest vector that every 64-bit CPU has.
using TwoDoubles = double __attribute__((vector_size(16)));

template <size_t Dim>
double squared_distance(const std::array<double, Dim>& p, const std::array<double, Dim>& q) {
  double sum = (p[0] - q[0]) * (p[0] - q[0]);
#pragma GCC unroll 2
  for (size_t d = 1; d < Dim; ++d) sum += (p[d] - q[d]) * (p[d] - q[d]);
  return sum;
}

// Returns the point at the fraction t of the way from p to q. It is exact at t = 0 and t = 1.
template <size_t Dim>
std::array<double, Dim> interpolate(const std::array<double, Dim>& p,
                                    const std::array<double, Dim>& q, double t) {
  if (t >= 1) return q;
  std::array<double, Dim> result;
  for (size_t d = 0; d < Dim; ++d) result[d] = p[d] + t * (q[d] - p[d]);
  return result;
}

// Returns the fraction of the segment, from 0 to 1, at which it is nearest to `point`.
template <size_t Dim>
double nearest_fraction(const std::array<double, Dim>& point, const std::array<double, Dim>& start,
                        const std::array<double, Dim>& end) {
  double along = 0;
#pragma GCC unroll 3
  for (size_t d = 0; d < Dim; ++d) along += (point[d] - start[d]) * (end[d] - start[d]);
  // In this order, std::max turns the NaN of a zero-length segment into 0.
  return std::min(std::max(0.0, along / squared_distance(start, end)), 1.0);
}

inline double next_up(double x) { return std::nextafter(x, kInfinity); }
inline double next_down(double x) { return std::nextafter(x, -kInfinity); }

// These round a double down or up to a float. Rounding outward from the range of floats gives an
// infinity.
inline float float_below(double x) {
  if (x < -FLT_MAX) return -HUGE_VALF;
  const auto nearest = static_cast<float>(std::min<double>(x, FLT_MAX));
  return nearest > x ? std::nextafter(nearest, -HUGE_VALF) : nearest;
}
inline float float_above(double x) { return -float_below(-x); }

// One of the two sides that a box has in each dimension.
enum class BoxSide { kLow, kHigh };

template <int Dim>
struct Box {
  Point<Dim> low;
  Point<Dim> high;

  static Box around(const Point<Dim>& p) { return {p, p}; }
  static Box around(const Point<Dim>& p, const Point<Dim>& q) {
    Box box = around(p);
    box.extend(around(q));
    return box;
  }

  void extend(const Box& other) {
    for (int d = 0; d < Dim; ++d) {
      low[d] = std::min(low[d], other.low[d]);
      high[d] = std::max(high[d], other.high[d]);
    }
  }

  bool overlaps(const Box& other) const {
    bool result = true;
    for (int d = 0; d < Dim; ++d) result &= low[d] <= other.high[d] && other.low[d] <= high[d];
    return result;
  }

  // Moves every side out by the distance, and rounds outward.
  Box grown(double distance) const {
    Box result;
    for (int d = 0; d < Dim; ++d) {
      result.low[d] = next_down(low[d] - distance);
      result.high[d] = next_up(high[d] + distance);
    }
    return result;
  }

  // The largest absolute coordinate.
  double magnitude() const {
    double result = 0;
    for (int d = 0; d < Dim; ++d) result = std::max({result, -low[d], high[d]});
    return result;
  }
};

// An upper bound, up to rounding, on the squared distance between any points of two boxes.
template <int Dim>
double squared_span(const Box<Dim>& a, const Box<Dim>& b) {
  double sum = 0;
  for (int d = 0; d < Dim; ++d) {
    const double span = std::max(a.high[d] - b.low[d], b.high[d] - a.low[d]);
    sum += span * span;
  }
  return sum;
}

}  // namespace frechet

// Every geometric question that the decider asks, answered exactly. A *disc* is the set of points
// within the distance of a vertex, and in 3D is a ball. Its *roots* on a straight line are the
// points at which that line enters and leaves it.
//
// The method is that of floating-point filters. A predicate first computes in doubles under an
// error bound. If that leaves it undecided it tries long double, and then exact arithmetic.
#pragma once

#include <cstdint>

#include "kernel/base/geometry.h"

namespace frechet {

// A squared distance in up to three dimensions is off by at most 5 roundings, and the squared
// radius with its margin by 3. 2^-49 is 16 roundings.
constexpr double kSquaredDistanceError = 0x1p-49;
// Exceeds all that underflow can take from a squared distance, including the effect of a segment
// too short (under 2^-500) for its direction to be computed.
constexpr double kUnderflowError = 0x1p-800;

// The distance under test, with the thresholds that settle a squared distance computed in doubles.
struct Radius {
  explicit Radius(double distance)
      : value(std::min(distance, kMaxDistance)),
        surely_within(value * value * (1 - kSquaredDistanceError) - kUnderflowError),
        surely_beyond(value * value * (1 + kSquaredDistanceError) + kUnderflowError) {}

  double value;
  double surely_within;  // at or below this, within
  double surely_beyond;  // above this, not within
};

// Where a directed line enters or leaves a disc. The value is the sign of the square root.
enum class Root : int8_t { kEntry = -1, kExit = 1 };

// How often the slower stages ran in this process.
struct FallbackCounts {
  int64_t long_double = 0;
  int64_t exact = 0;
};
inline FallbackCounts fallback_counts;

template <int Dim>
struct Predicates {
  using P = Point<Dim>;

  [[gnu::always_inline]] static bool points_within(const P& p, const P& q, const Radius& radius) {
    const double squared = squared_distance(p, q);
    if (squared <= radius.surely_within) return true;
    return squared <= radius.surely_beyond && points_within_slowly(p, q, radius.value);
  }

  // Whether the disc around `center` meets a segment whose ends both lie outside it.
  //
  // The computed squared distance to the segment is off by under 20 roundings of that to its
  // start: 6 in the vector to the nearest point, doubled by squaring, and 3 in the sum. An error in
  // the fraction enters only squared. 2^-47 is 64 roundings.
  static bool disc_cuts_segment(const P& center, const P& start, const P& end,
                                const Radius& radius) {
    const double fraction = nearest_fraction(center, start, end);
    double squared = 0;
#pragma GCC unroll 3
    for (int d = 0; d < Dim; ++d) {
      const double rest = (center[d] - start[d]) - fraction * (end[d] - start[d]);
      squared += rest * rest;
    }
    const double error = squared_distance(center, start) * 0x1p-47;
    if (squared + error <= radius.surely_within) return true;
    return squared - error <= radius.surely_beyond &&
           disc_cuts_segment_slowly(center, start, end, radius.value);
  }

  // The sign of (first root - second root) along the line from `start` to `end`.
  // Requires start != end, and that both discs meet the line.
  static int compare_roots(const P& start, const P& end, const P& first_center, Root first,
                           const P& second_center, Root second, double radius) {
    if (first == second && first_center == second_center) return 0;
    const Estimate x = scaled_root(start, end, first_center, first, radius);
    const Estimate y = scaled_root(start, end, second_center, second, radius);
    if (std::abs(x.value - y.value) > x.error + y.error) return x.value > y.value ? 1 : -1;
    return compare_roots_slowly(start, end, first_center, first, second_center, second, radius);
  }

  // A root as a fraction of the segment, clamped to [0, 1], under the same requirements.
  struct Estimate {
    double value;
    double error;
  };
  static Estimate estimate_root(const P& start, const P& end, const P& center, Root root,
                                double radius) {
    const double squared_length = squared_distance(start, end);
    if (squared_length < kUnderflowError) return {0, 1};
    const Estimate scaled = scaled_root(start, end, center, root, radius);
    const double scale = 1 / squared_length;
    // Scaling adds 7 roundings to a quotient that matters only up to 1.
    return {std::min(std::max(scaled.value * scale, 0.0), 1.0), scaled.error * scale + 0x1p-49};
  }
  // The same fraction in twice the precision, for positions that are shown to users.
  static double root_fraction(const P& start, const P& end, const P& center, Root root,
                              double radius);

 private:
  // The root's fraction times the segment's squared length L. Let M = L (radius^2 + W), with W the
  // center's squared distance from the start. As the line meets the disc, the discriminant is at
  // most M and is off by under 18 roundings of M. Charging 32 also covers the 8 roundings of
  // sqrt(M) in the rest. The constant covers a square that underflows and is then scaled up.
  [[gnu::always_inline]] static Estimate scaled_root(const P& start, const P& end, const P& center,
                                                     Root root, double radius) {
    const double squared_length = squared_distance(start, end);
    double along = 0;
    double discriminant = radius * radius * squared_length;
#pragma GCC unroll 3
    for (int d = 0; d < Dim; ++d) {
      along += (center[d] - start[d]) * (end[d] - start[d]);
#pragma GCC unroll 2
      for (int e = d + 1; e < Dim; ++e) {
        const double cross = (center[d] - start[d]) * (end[e] - start[e]) -
                             (center[e] - start[e]) * (end[d] - start[d]);
        discriminant -= cross * cross;
      }
    }
    const double error =
        squared_length * (radius * radius + squared_distance(start, center)) * 0x1p-48 + 0x1p-600;
    // |sqrt(a) - sqrt(b)| <= |a - b| / sqrt(a). At a tangent that is attained, so it is doubled
    // to leave room for the other roundings.
    const double half_chord = std::sqrt(std::max(discriminant, error));
    return {along + static_cast<int>(root) * half_chord, 2 * error / half_chord};
  }

  static int compare_roots_slowly(const P& start, const P& end, const P& first_center, Root first,
                                  const P& second_center, Root second, double radius);
  static bool disc_cuts_segment_slowly(const P& center, const P& start, const P& end,
                                       double radius);
  static bool points_within_slowly(const P& p, const P& q, double radius);
};

}  // namespace frechet

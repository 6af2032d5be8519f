// Every geometric question that the decider asks, answered exactly.
//
// A predicate first computes in doubles under an error bound. If that leaves it undecided it tries
// long double, and then exact arithmetic.
#pragma once

#include <cstdint>

#include "kernel/geometry.h"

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

  static bool points_within(const P& p, const P& q, const Radius& radius) {
    const double squared = squared_distance(p, q);
    if (squared <= radius.surely_within) return true;
    return squared <= radius.surely_beyond && points_within_slowly(p, q, radius.value);
  }

  // Whether the disc around `center` meets a segment whose ends both lie outside it.
  static bool disc_cuts_segment(const P& center, const P& start, const P& end, double radius);

  // The sign of (first root - second root) along the line from `start` to `end`.
  // Requires start != end, and that both discs meet the line.
  static int compare_roots(const P& start, const P& end, const P& first_center, Root first,
                           const P& second_center, Root second, double radius);

  // A root as a fraction of the segment, clamped to [0, 1], under the same requirements.
  struct Fraction {
    double value;
    double error;
  };
  static Fraction estimate_root(const P& start, const P& end, const P& center, Root root,
                                double radius);
  // The same in long double, for positions that are shown to users.
  static double root_fraction(const P& start, const P& end, const P& center, Root root,
                              double radius);

 private:
  static bool points_within_slowly(const P& p, const P& q, double radius);
};

extern template struct Predicates<2>;
extern template struct Predicates<3>;

}  // namespace frechet

// The distances at which the free space changes shape, in long double and rounded up to a double.
// They are nearly always right to the last bit, but serve only as guesses: predicates confirm them.
#pragma once

#include "kernel/base/geometry.h"

namespace frechet {

template <int Dim>
struct CriticalValues {
  using P = Point<Dim>;

  static double between_points(const P& p, const P& q) { return root_up(dot(p, q, p, q)); }

  static double to_segment(const P& center, const P& start, const P& end) {
    const long double along = dot(start, center, start, end);
    const long double squared_length = dot(start, end, start, end);
    if (along <= 0) return between_points(center, start);
    if (along >= squared_length) return between_points(center, end);
    long double squared_area = 0;
    for (int d = 0; d < Dim; ++d) {
      for (int e = d + 1; e < Dim; ++e) {
        const long double cross = step(start, center, d) * step(start, end, e) -
                                  step(start, center, e) * step(start, end, d);
        squared_area += cross * cross;
      }
    }
    return root_up(squared_area / squared_length);
  }

  // The distance from `u` and `v` to the point of the segment that is equally far from both.
  static double on_bisector(const P& u, const P& v, const P& start, const P& end) {
    const long double slope = 2 * dot(u, v, start, end);
    if (slope == 0) return 0;
    const long double fraction =
        std::clamp((dot(u, v, start, u) + dot(u, v, start, v)) / slope, 0.0L, 1.0L);
    long double squared = 0;
    for (int d = 0; d < Dim; ++d) {
      const long double rest = step(start, u, d) - fraction * step(start, end, d);
      squared += rest * rest;
    }
    return root_up(squared);
  }

 private:
  static long double step(const P& from, const P& to, int d) {
    return static_cast<long double>(to[d]) - from[d];
  }

  // (q - p) . (s - r)
  static long double dot(const P& p, const P& q, const P& r, const P& s) {
    long double sum = 0;
    for (int d = 0; d < Dim; ++d) sum += step(p, q, d) * step(r, s, d);
    return sum;
  }

  static double root_up(long double squared) {
    const long double root = std::sqrt(squared);
    const auto rounded = static_cast<double>(root);
    return rounded < root ? next_up(rounded) : rounded;
  }
};

}  // namespace frechet

// The distances at which the free space changes shape, rounded up to a double. They are nearly
// always right to the last bit, but serve only as guesses: predicates confirm them. They do choose
// among equally long leashes, so they are the same on every machine.
#pragma once

#include "kernel/base/geometry.h"

namespace frechet {

template <int Dim>
struct CriticalValues {
  using P = Point<Dim>;

  static double between_points(const P& p, const P& q);
  static double to_segment(const P& center, const P& start, const P& end);
  // The distance from `u` and `v` to the point of the segment that is equally far from both.
  static double on_bisector(const P& u, const P& v, const P& start, const P& end);
};

}  // namespace frechet

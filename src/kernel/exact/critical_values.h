// The critical values of Alt and Godau: the distances at which the free space changes shape. The
// Fréchet distance is always one of them.
//
// They are rounded up to a double, and are nearly always right to the last bit. Even so they serve
// only as guesses, which the exact predicates confirm. They do choose among equally long leashes,
// so they are computed in a way that gives the same bits on every machine.
#pragma once

#include "kernel/base/geometry.h"

namespace frechet {

template <int Dim>
struct CriticalValues {
  using P = Point<Dim>;

  static double between_points(const P& p, const P& q);
  static double to_segment(const P& center, const P& start, const P& end);
  // The distance from `u` to the point of the segment that is equally far from `u` and `v`. If
  // there is none, the end nearest to their bisector is used. It is 0 for a segment parallel to the
  // bisector.
  static double on_bisector(const P& u, const P& v, const P& start, const P& end);
};

}  // namespace frechet

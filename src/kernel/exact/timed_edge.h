// The one predicate that involves time: whether an edge, walked at a steady pace, comes near a fix
// at about that fix's time. Like those of predicates.h, it is exact behind a floating-point filter.
#pragma once

#include "kernel/base/vectors.h"
#include "kernel/exact/predicates.h"

namespace frechet {

template <int Dim>
struct TimedPoint {
  Point<Dim> point;
  double time;
};

template <int Dim>
class TimedEdge {
 public:
  // The times must be finite, and the end's must be the later.
  TimedEdge(const TimedPoint<Dim>& start, const TimedPoint<Dim>& end)
      : start_(start),
        end_(end),
        step_(difference(end.point, start.point)),
        length_(distance_between(start.point, end.point)),
        duration_(end.time - start.time) {}

  // Whether the edge is within the radius of the fix at some time within `seconds` of the fix's.
  // That window must be finite, and must overlap the edge's own times.
  //
  // The best point is the nearest one, clamped to the window. An end of the window, as a fraction,
  // is off by 4 roundings of 1 + |elapsed| / duration, and moves the point by that times the
  // length. The nearest fraction and the rest add under 24 roundings of the length and of the fix's
  // distance from the start. 2^-47 is 64 roundings, and 2^-400 covers underflow.
  bool passes(const TimedPoint<Dim>& fix, const Radius& radius, double seconds) const {
    const double elapsed = fix.time - start_.time;
    const double nearest = nearest_fraction(fix.point, start_.point, end_.point);
    const double fraction = std::min(std::max(nearest, (elapsed - seconds) / duration_),
                                     (elapsed + seconds) / duration_);
    const Point<Dim> offset = difference(fix.point, start_.point);
    const double gap = std::sqrt(squared_norm(plus_scaled(offset, -fraction, step_)));
    const double size =
        std::sqrt(squared_norm(offset)) + length_ * (1 + std::abs(elapsed) / duration_);
    const double error = size * 0x1p-47 + 0x1p-400;
    if (duration_ < kInfinity && std::abs(gap - radius.value) > error) return gap < radius.value;
    return passes_slowly(fix, radius, seconds);
  }

 private:
  bool passes_slowly(const TimedPoint<Dim>& fix, const Radius& radius, double seconds) const;

  TimedPoint<Dim> start_;
  TimedPoint<Dim> end_;
  Point<Dim> step_;
  double length_;
  double duration_;
};

}  // namespace frechet

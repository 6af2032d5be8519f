// Works with stretches, the parts of a curve between two locations: finds the nearest point of one,
// and copies one out as a curve of its own.
#pragma once

#include <vector>

#include "kernel/base/interrupt.h"
#include "kernel/base/location.h"
#include "kernel/base/margins.h"
#include "kernel/curve/curve.h"

namespace frechet {

template <int Dim>
Point<Dim> point_at(const Curve<Dim>& curve, const Location& at) {
  return at.fraction == 0 ? curve[at.vertex]
                          : interpolate(curve[at.vertex], curve[at.vertex + 1], at.fraction);
}

// The point nearest to a target, among all the stretches that consider() has been given. Of equally
// near points, it keeps the first.
struct NearestPoint {
  Location location;
  double squared_distance = kInfinity;

  template <int Dim>
  void consider(const Curve<Dim>& curve, const Stretch& stretch, const Point<Dim>& target) {
    const auto offer = [&](const Location& at) {
      const double squared = frechet::squared_distance(point_at(curve, at), target);
      if (squared < squared_distance) *this = {at, squared};
    };
    offer(stretch.from);
    for (int segment = stretch.from.vertex; segment < stretch.to.ceiling(); ++segment) {
      const double fraction = nearest_fraction(target, curve[segment], curve[segment + 1]);
      offer(std::clamp(Location::on_segment(segment, fraction), stretch.from, stretch.to));
      poll_interrupt(2);
    }
  }
};

// A copy of a stretch as a curve of its own, forward or backward. It can convert its locations back
// to those of the whole curve.
template <int Dim>
class Excerpt {
 public:
  Excerpt(const Curve<Dim>& whole, const Stretch& stretch,
          Direction direction = Direction::kForward)
      : stretch_(stretch), backward_(direction == Direction::kBackward), curve_(vertices(whole)) {}

  const Curve<Dim>& curve() const { return curve_; }

  // Converts a stretch of this curve to the same stretch of the whole one.
  Stretch in_whole(const Stretch& part) const {
    return backward_ ? Stretch{in_whole(part.to), in_whole(part.from)}
                     : Stretch{in_whole(part.from), in_whole(part.to)};
  }

  Location in_whole(Location at) const {
    if (backward_) {
      at = Location::on_segment(curve_.last() - at.vertex - 1, 1 - at.fraction);
    }
    if (at.vertex == curve_.last()) return stretch_.to;
    const int segment = stretch_.from.vertex + at.vertex;
    const double begin = at.vertex == 0 ? stretch_.from.fraction : 0;
    const double end = segment == stretch_.to.vertex ? stretch_.to.fraction : 1;
    return std::min(Location::on_segment(segment, begin + at.fraction * (end - begin)),
                    stretch_.to);
  }

 private:
  std::vector<Point<Dim>> vertices(const Curve<Dim>& whole) const {
    std::vector<Point<Dim>> result;
    result.reserve(std::max(stretch_.inner_vertices() + 2, kFanout + 1));
    result.push_back(point_at(whole, stretch_.from));
    const Point<Dim>* inner = whole.data() + stretch_.from.vertex + 1;
    result.insert(result.end(), inner, inner + stretch_.inner_vertices());
    result.push_back(point_at(whole, stretch_.to));
    if (backward_) std::reverse(result.begin(), result.end());
    return result;
  }

  Stretch stretch_;
  bool backward_;
  Curve<Dim> curve_;
};

template <int Dim>
Stretch whole_of(const Curve<Dim>& curve) {
  return {{0, 0}, {curve.size() - 1, 0}};
}

// Returns a bound on the rounding error of a point that was interpolated on either curve, and of a
// distance from that point.
template <int Dim>
double rounding_of(const Curve<Dim>& a, const Curve<Dim>& b, double distance) {
  return (std::max(a.box().magnitude(), b.box().magnitude()) + distance) * kPlacedPointError +
         DBL_TRUE_MIN;
}

}  // namespace frechet

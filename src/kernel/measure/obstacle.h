// What stops a traversal, and the distance at which it gives way. These are only guesses.
#pragma once

#include <tuple>

#include "kernel/curve/scan.h"
#include "kernel/exact/critical_values.h"

namespace frechet {

// A leash from a vertex of one curve to a point of the other, and its length rounded up.
struct Opening {
  double distance = kInfinity;
  int axis = 0;  // of the curve with the point
  int vertex = 0;
  int segment = 0;
  double fraction = 0;
};

// The line along `axis` at `vertex`, as one travels on it in the direction `sign`.
template <int Dim>
class Obstacle {
 public:
  Obstacle(const std::array<const Curve<Dim>*, 2>& curves, int axis, int vertex, int sign)
      : along_(*curves[axis]),
        other_(*curves[1 - axis]),
        axis_(axis),
        vertex_(vertex),
        sign_(sign) {}

  // Where the vertex is nearest to one segment.
  Opening at_segment(int segment) const {
    const Point<Dim>& start = along_[segment];
    const Point<Dim>& end = along_[segment + 1];
    return {CriticalValues<Dim>::to_segment(other_[vertex_], start, end), axis_, vertex_, segment,
            nearest_fraction(other_[vertex_], start, end)};
  }

  // The nearest of the places between two vertices at which a free interval would appear, leaving
  // out the slopes down to intervals that there are. `ends_free` tells whether one follows.
  Opening in_wall(int from, int to, bool ends_free, double ceiling) const {
    const Point<Dim>& center = other_[vertex_];
    const auto climbs = [&](int vertex, int next) {
      return nearest_fraction(center, along_[vertex], along_[next]) == 0;
    };
    while (from != to && climbs(from, from + sign_)) from += sign_;
    while (ends_free && from != to && climbs(to, to - sign_)) to -= sign_;
    if (from == to) return {};
    const Nearest found = scans<Dim>.nearest(along_, std::min(from, to), std::max(from, to), center,
                                             ceiling * ceiling, 0);
    return found.segment < 0 ? Opening() : at_segment(found.segment);
  }

  // The vertex's disc ends before that of `pusher`, an earlier vertex, begins on `segment`. They
  // meet where the curve crosses their bisector.
  Opening behind(int pusher, int segment) const { return meeting(pusher, vertex_, segment); }

  // The same for the worst two of their neighbours. The first vertex of a backtrack to fail is
  // seldom its tip.
  Opening behind_neighbours(int pusher, Opening opening) const {
    for (int round = 0; round < kRefinements && opening.distance != kInfinity; ++round) {
      const Point<Dim> point = along_.at(opening.segment + opening.fraction);
      const int earlier = tip_of_excursion(pusher, point);
      const int later = tip_of_excursion(opening.vertex, point);
      if (sign_ * earlier >= sign_ * later || (earlier == pusher && later == opening.vertex)) break;
      const Opening wider = meeting(earlier, later, opening.segment);
      if (wider.distance == kInfinity || wider.distance <= opening.distance) break;
      pusher = earlier;
      opening = wider;
    }
    return opening;
  }

 private:
  static constexpr int kRefinements = 6;
  static constexpr int kLongestExcursion = 2000;

  // The farthest from `point` of the vertices around `vertex` that are about as far as it, or
  // farther. A side that never comes back is no excursion.
  int tip_of_excursion(int vertex, const Point<Dim>& point) const {
    const double rim = squared_distance(other_[vertex], point);
    int tip = vertex;
    for (const int step : {-1, 1}) {
      int farthest = tip;
      double most = squared_distance(other_[tip], point);
      for (int k = vertex + step; std::abs(k - vertex) < kLongestExcursion; k += step) {
        const double squared = k < 0 || k > other_.last() ? 0 : squared_distance(other_[k], point);
        if (squared > most) std::tie(farthest, most) = std::pair(k, squared);
        if (squared >= 0.95 * rim) continue;
        tip = farthest;
        break;
      }
    }
    return tip;
  }

  // Gallops from `segment` towards the bisector, then bisects.
  Opening meeting(int earlier, int later, int segment) const {
    const auto side = [&](int vertex) {
      return squared_distance(along_[vertex], other_[earlier]) -
             squared_distance(along_[vertex], other_[later]);
    };
    int known = sign_ > 0 ? segment + 1 : segment;
    const bool nearer_later = side(known) > 0;
    const int step = nearer_later ? sign_ : -sign_;
    int beyond = known;
    for (int stride = 1; (side(beyond) > 0) == nearer_later; stride *= 2) {
      if (beyond == (step > 0 ? along_.last() : 0)) return {};
      known = beyond;
      beyond = std::clamp(known + step * stride, 0, along_.last());
    }
    while (std::abs(known - beyond) > 1) {
      const int middle = (known + beyond) / 2;
      ((side(middle) > 0) == nearer_later ? known : beyond) = middle;
    }
    segment = std::min(known, beyond);
    return {CriticalValues<Dim>::on_bisector(other_[earlier], other_[later], along_[segment],
                                             along_[segment + 1]),
            axis_, later, segment, side(segment) / (side(segment) - side(segment + 1))};
  }

  const Curve<Dim>& along_;
  const Curve<Dim>& other_;
  int axis_;
  int vertex_;
  int sign_;
};

}  // namespace frechet

// Takes something that stopped a traversal, and estimates the distance at which it gives way.
//
// These are two of Alt and Godau's kinds of critical value: a vertex's disc grows until it touches
// a segment, or the discs of two vertices grow until they meet on one. The results are only
// guesses, which the decider then tests.
#pragma once

#include <tuple>

#include "kernel/curve/scan.h"
#include "kernel/exact/critical_values.h"

namespace frechet {

// Where an obstacle gives way: a leash from `vertex` of one curve to a point on `segment` of the
// other, and its length rounded up. An infinite distance means that none was found.
struct Opening {
  double distance = kInfinity;
  int axis = 0;  // of the curve with the point
  int vertex = 0;
  int segment = 0;
  double fraction = 0;
};

// Whether a free interval follows a wall, or the wall just stops at a vertex.
enum class WallEnding { kAtInterval, kAtVertex };

// The grid line along `axis` at `vertex`, as an obstacle to a traversal. `sign` is 1 if crossings
// are pushed forward along it, and -1 if backward.
template <int Dim>
class Obstacle {
 public:
  Obstacle(const std::array<const Curve<Dim>*, 2>& curves, int axis, int vertex, int sign)
      : along_(*curves[axis]),
        other_(*curves[1 - axis]),
        axis_(axis),
        vertex_(vertex),
        sign_(sign) {}

  // Returns the opening at which the vertex's disc first touches one segment.
  Opening at_segment(int segment) const {
    const Point<Dim>& start = along_[segment];
    const Point<Dim>& end = along_[segment + 1];
    return {CriticalValues<Dim>::to_segment(other_[vertex_], start, end), axis_, vertex_, segment,
            nearest_fraction(other_[vertex_], start, end)};
  }

  // Returns the opening, under `ceiling`, at which a new free interval first appears in the wall
  // between two vertices. Next to an existing interval, a larger distance only lengthens that
  // interval. So the search skips the segments on which the curve is still moving away from the
  // vertex after `from`, and likewise those on which it approaches an interval after `to`.
  Opening in_wall(int from, int to, WallEnding ending, double ceiling) const {
    const Point<Dim>& center = other_[vertex_];
    const auto moves_away = [&](int vertex, int next) {
      return nearest_fraction(center, along_[vertex], along_[next]) == 0;
    };
    while (from != to && moves_away(from, from + sign_)) from += sign_;
    while (ending == WallEnding::kAtInterval && from != to && moves_away(to, to - sign_))
      to -= sign_;
    if (from == to) return {};
    const Nearest found = scans<Dim>.nearest(along_, std::min(from, to), std::max(from, to), center,
                                             ceiling * ceiling, 0);
    return found.segment < 0 ? Opening() : at_segment(found.segment);
  }

  // This is for a curve that doubles back, so that the vertex's disc ends before that of `pusher`,
  // an earlier vertex, begins on `segment`. Returns the opening at which the discs meet, which is
  // where the curve crosses the bisector of the two vertices.
  Opening behind_vertex(int pusher, int segment) const { return meeting(pusher, vertex_, segment); }

  // Refines such an opening by trying the neighbours of both vertices. Where a curve doubles back,
  // the first vertex to fail is seldom the turning point, which needs the longest leash.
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

  // An *excursion* is a run of vertices around `vertex` that are about as far from `point` as it
  // is, or farther. Returns the farthest of them. A side that does not come back within
  // kLongestExcursion vertices is ignored.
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

  // Finds where the curve crosses the bisector of two vertices of the other. It takes doubling
  // steps from `segment` until it has passed the bisector, and then bisects.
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

// The free-space diagram of Alt and Godau (1995), for two curves at one distance. It is never
// stored: this class answers questions about it from the curves. docs/internals/free_space.md has a
// drawing.
//
// A point of the diagram pairs a location on the first curve (axis 0, to the right) with one on the
// second (axis 1, upward). It is *free* if the two are within the distance. The Fréchet distance is
// at most that distance exactly if a *traversal* exists: a way through free points from the first
// corner to the last, which never goes left or down.
//
// A *grid line* along one axis stands at a vertex of the other curve. Names in this folder shorten
// that to `line`.
#pragma once

#include "kernel/base/location.h"
#include "kernel/base/margins.h"
#include "kernel/curve/curve.h"
#include "kernel/curve/interval.h"
#include "kernel/curve/scan.h"
#include "kernel/exact/predicates.h"

namespace frechet {

// A point where two grid lines meet, given by one vertex of each curve.
using Corner = std::array<int, 2>;

// Where on its first grid line a traversal may start: at a given corner, or anywhere from there on.
enum class Origin { kCorner, kAnywhere };

// This is faster than std::array's own comparison, which calls memcmp.
inline bool same(const Corner& x, const Corner& y) { return x[0] == y[0] && x[1] == y[1]; }

template <int Dim>
class FreeSpace {
 public:
  FreeSpace(const Curve<Dim>& a, const Curve<Dim>& b, double distance)
      : curves_{&a, &b}, radius_(distance) {}

  const Curve<Dim>& curve(int axis) const { return *curves_[axis]; }
  const Radius& radius() const { return radius_; }
  Corner end() const { return {curve(0).last(), curve(1).last()}; }

  FreeSpace transposed() const { return {curve(1), curve(0), radius_.value}; }

  bool is_free(const Corner& corner) const {
    return Predicates<Dim>::points_within(curve(0)[corner[0]], curve(1)[corner[1]], radius_);
  }

  // Appends the free intervals of the grid line along `axis` at `vertex`, between the vertices
  // `from` and `to`.
  void scan(int axis, int vertex, int from, int to, Intervals& found) const {
    scans<Dim>.free_intervals(curve(axis), from, to, curve(1 - axis)[vertex], vertex, radius_,
                              found);
  }

  // Whether the grid line has no free point at all.
  bool line_is_blocked(int axis, int vertex) const {
    return !scans<Dim>.touches(curve(axis), 0, curve(axis).last(), curve(1 - axis)[vertex],
                               radius_);
  }

  // The sign of x - y. A root that falls exactly on an end of its segment counts as inside it.
  int compare(int axis, const ExactLocation& x, Root x_root, const ExactLocation& y,
              Root y_root) const {
    if (x.slot != y.slot || !is_segment(x.slot)) return (x.slot > y.slot) - (x.slot < y.slot);
    if (x.center == y.center && x_root == y_root) return 0;
    return compare_on_segment(axis, x, x_root, y, y_root);
  }

  // The later of two starts of intervals.
  ExactLocation later(int axis, const ExactLocation& x, const ExactLocation& y) const {
    return compare(axis, x, Root::kEntry, y, Root::kEntry) >= 0 ? x : y;
  }

  // Whether `start`, a vertex or an entry, lies at or before the end of an interval of the grid
  // line at `vertex`.
  bool precedes_end(int axis, const ExactLocation& start, const Interval& interval,
                    int vertex) const {
    if (start.slot != interval.end) return start.slot < interval.end;
    return !is_segment(start.slot) || curve(1 - axis)[start.center] == curve(1 - axis)[vertex] ||
           compare(axis, start, Root::kEntry, {interval.end, vertex}, Root::kExit) <= 0;
  }

  // Moves a location on the grid line along `Axis` at `vertex` to the next free one, unless it is
  // free already. On axis 1 it is a vertex or an entry, and moves up. On axis 0 it is a vertex or
  // an exit, and moves left. If nothing is free as far as the vertex `bound`, it moves there and
  // the result is false.
  template <int Axis>
  [[gnu::always_inline]] bool move_to_free(int vertex, int bound, ExactLocation& location) const {
    constexpr bool kForward = Axis == 1;
    constexpr int kSign = kForward ? 1 : -1;
    constexpr Root kOpening = kForward ? Root::kEntry : Root::kExit;
    constexpr Root kClosing = kForward ? Root::kExit : Root::kEntry;
    const Curve<Dim>& along = curve(Axis);
    const Point<Dim>& center = curve(1 - Axis)[vertex];
    const auto is_inside = [&](int k) __attribute__((always_inline)) {
      return Predicates<Dim>::points_within(along[k], center, radius_);
    };
    const int ahead = kForward ? vertex_after(location.slot) : vertex_before(location.slot);
    const bool free_ahead = is_inside(ahead);
    if (is_segment(location.slot)) {
      const ExactLocation own = {location.slot, vertex};
      const bool free_behind = is_inside(ahead - kSign);
      if (free_ahead ||
          ((free_behind || Predicates<Dim>::disc_cuts_segment(center, along[ahead - kSign],
                                                              along[ahead], radius_)) &&
           (curve(1 - Axis)[location.center] == center ||
            kSign * compare_on_segment(Axis, location, kOpening, own, kClosing) <= 0))) {
        if (!free_behind && kSign * compare(Axis, own, kOpening, location, kOpening) > 0)
          location = own;
        return true;
      }
    } else if (free_ahead) {
      return true;
    }
    int segment = kForward ? ahead : ahead - 1;
    if (ahead == bound || !is_inside(ahead + kSign)) {
      segment = kForward ? scans<Dim>.first_contact(along, ahead, bound, center, radius_)
                         : scans<Dim>.last_contact(along, bound, ahead, center, radius_);
    }
    location = segment < 0 ? ExactLocation::at_vertex(bound)
                           : ExactLocation{segment_slot(segment), vertex};
    return segment >= 0;
  }

  // The members below compute in plain doubles. Those that look for free space may stop short of
  // its end, but never call a point free that is not.

  double squared_leash(const Corner& corner) const {
    return squared_distance(curve(0)[corner[0]], curve(1)[corner[1]]);
  }

  // Returns the last vertex up to which the grid line along `axis` is surely free, going on from a
  // free corner.
  int free_until(int axis, const Corner& from) const {
    return scans<Dim>.run_forward(curve(axis), from[axis], curve(axis).last(),
                                  curve(1 - axis)[from[1 - axis]], radius_.surely_within);
  }
  // The same, but faster on a long way, of which it may return only a part.
  int free_roughly_until(int axis, const Corner& from) const {
    return scans<Dim>.rough_run_forward(curve(axis), from[axis], curve(axis).last(),
                                        curve(1 - axis)[from[1 - axis]], radius_.surely_within);
  }
  // Like free_until(), going backward.
  int free_since(int axis, const Corner& to) const {
    return scans<Dim>.run_backward(curve(axis), 0, to[axis], curve(1 - axis)[to[1 - axis]],
                                   radius_.surely_within);
  }

  // Whether the grid line at `vertex` is surely free at the vertices after `from` up to `to`, in
  // the direction of move_to_free().
  template <int Axis>
  bool is_free_along(int vertex, int from, int to) const {
    const Point<Dim>& center = curve(1 - Axis)[vertex];
    return to == (Axis == 1
                      ? scans<Dim>.run_forward(curve(1), from, to, center, radius_.surely_within)
                      : scans<Dim>.run_backward(curve(0), to, from, center, radius_.surely_within));
  }

  // Goes straight across the grid lines along `axis`, from a location that is free on the one at
  // `vertex`. Returns the last of them, as far as `bound`, up to which the way is surely free.
  template <Direction D>
  int free_across(int axis, const ExactLocation& start, Root root, int vertex, int bound) const {
    constexpr int kSign = D == Direction::kBackward ? -1 : 1;
    const int segment = vertex_before(start.slot);
    const Point<Dim>& p = curve(axis)[segment];
    const Curve<Dim>& other = curve(1 - axis);
    const auto run = [&](const Point<Dim>& point, double limit) {
      return D == Direction::kBackward ? scans<Dim>.run_backward(other, bound, vertex, point, limit)
                                       : scans<Dim>.run_forward(other, vertex, bound, point, limit);
    };
    if (!is_segment(start.slot)) return run(p, radius_.surely_within);
    const Point<Dim>& q = curve(axis)[segment + 1];
    const auto fraction =
        Predicates<Dim>::estimate_root(p, q, other[start.center], root, radius_.value);
    // The point is off by the fraction's error, and by 3 roundings of each term that forms it.
    double error = 0;
    Point<Dim> point;
#pragma GCC unroll 3
    for (int d = 0; d < Dim; ++d) {
      point[d] = p[d] + fraction.value * (q[d] - p[d]);
      error += std::abs(q[d] - p[d]) * (fraction.error + kInterpolationStepError) +
               std::abs(p[d]) * kInterpolationStartError;
    }
    const double limit = Radius(std::max(radius_.value - error, 0.0)).surely_within;
    // Copies of the root's own center are exactly at the distance, where no margin can show it.
    for (;;) {
      while (vertex != bound && other[vertex + kSign] == other[start.center]) vertex += kSign;
      vertex = run(point, limit);
      if (vertex == bound || other[vertex + kSign] != other[start.center]) return vertex;
    }
  }

  // Returns the fraction, rounded, at which a location lies on the segment that starts at the
  // vertex before its slot.
  double fraction(int axis, const ExactLocation& location, Root root) const {
    if (!is_segment(location.slot)) return 0;
    const int segment = vertex_before(location.slot);
    return Predicates<Dim>::root_fraction(curve(axis)[segment], curve(axis)[segment + 1],
                                          curve(1 - axis)[location.center], root, radius_.value);
  }

 private:
  // Kept out of line, so that the common case of compare() stays small.
  [[gnu::noinline]] int compare_on_segment(int axis, const ExactLocation& x, Root x_root,
                                           const ExactLocation& y, Root y_root) const {
    const int segment = vertex_before(x.slot);
    const Curve<Dim>& other = curve(1 - axis);
    return Predicates<Dim>::compare_roots(curve(axis)[segment], curve(axis)[segment + 1],
                                          other[x.center], x_root, other[y.center], y_root,
                                          radius_.value);
  }

  std::array<const Curve<Dim>*, 2> curves_;
  Radius radius_;
};

}  // namespace frechet

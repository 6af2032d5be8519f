// The free-space diagram of two curves at one distance. Axis 0 runs along the first curve, and
// axis 1 along the second. A line "along" an axis stands at a vertex of the other curve.
#pragma once

#include "kernel/curve/curve.h"
#include "kernel/curve/interval.h"
#include "kernel/curve/scan.h"
#include "kernel/exact/predicates.h"

namespace frechet {

// One vertex of each curve.
using Corner = std::array<int, 2>;

// std::array's own comparison calls memcmp.
inline bool same(const Corner& x, const Corner& y) { return x[0] == y[0] && x[1] == y[1]; }

template <int Dim>
class FreeSpace {
 public:
  FreeSpace(const Curve<Dim>& a, const Curve<Dim>& b, double distance)
      : curves_{&a, &b}, radius_(distance) {}

  const Curve<Dim>& curve(int axis) const { return *curves_[axis]; }
  const Radius& radius() const { return radius_; }
  Corner end() const { return {curve(0).last(), curve(1).last()}; }

  bool is_free(const Corner& corner) const {
    return Predicates<Dim>::points_within(curve(0)[corner[0]], curve(1)[corner[1]], radius_);
  }

  // Appends the free intervals between two vertices of the line along `axis` at `vertex`.
  void scan(int axis, int vertex, int from, int to, Intervals& found) const {
    scans<Dim>.free_intervals(curve(axis), from, to, curve(1 - axis)[vertex], vertex, radius_,
                              found);
  }

  bool line_is_blocked(int axis, int vertex) const {
    return !scans<Dim>.touches(curve(axis), 0, curve(axis).last(), curve(1 - axis)[vertex],
                               radius_);
  }

  // The sign of x - y. A root that falls exactly on an end of its segment counts as inside it.
  int compare(int axis, const Place& x, Root x_root, const Place& y, Root y_root) const {
    if (x.slot != y.slot || !is_segment(x.slot)) return (x.slot > y.slot) - (x.slot < y.slot);
    if (x.center == y.center && x_root == y_root) return 0;
    return compare_on_segment(axis, x, x_root, y, y_root);
  }

  // The later of two starts of intervals.
  Place later(int axis, const Place& x, const Place& y) const {
    return compare(axis, x, Root::kEntry, y, Root::kEntry) >= 0 ? x : y;
  }

  // Whether a start lies at or before the end of an interval on the line at `vertex`.
  bool precedes_end(int axis, const Place& start, const Interval& interval, int vertex) const {
    if (start.slot != interval.end) return start.slot < interval.end;
    return !is_segment(start.slot) || curve(1 - axis)[start.center] == curve(1 - axis)[vertex] ||
           compare(axis, start, Root::kEntry, {interval.end, vertex}, Root::kExit) <= 0;
  }

  // The rest may give up early, but never err.

  double squared_leash(const Corner& corner) const {
    return squared_distance(curve(0)[corner[0]], curve(1)[corner[1]]);
  }

  // The last vertex to which the line along `axis` is free from a free corner.
  int free_until(int axis, const Corner& from) const {
    return scans<Dim>.run_forward(curve(axis), from[axis], curve(axis).last(),
                                  curve(1 - axis)[from[1 - axis]], radius_.surely_within);
  }
  // The same backward.
  int free_since(int axis, const Corner& to) const {
    return scans<Dim>.run_backward(curve(axis), 0, to[axis], curve(1 - axis)[to[1 - axis]],
                                   radius_.surely_within);
  }

  // The same, down to `bound`, across the lines along `axis`, from a start that is free on the line
  // at `vertex`.
  int free_across_since(int axis, const Place& start, int vertex, int bound) const {
    const int segment = vertex_before(start.slot);
    const Point<Dim>& p = curve(axis)[segment];
    const Curve<Dim>& other = curve(1 - axis);
    if (!is_segment(start.slot)) {
      return scans<Dim>.run_backward(other, bound, vertex, p, radius_.surely_within);
    }
    const Point<Dim>& q = curve(axis)[segment + 1];
    const auto fraction =
        Predicates<Dim>::estimate_root(p, q, other[start.center], Root::kEntry, radius_.value);
    // The point is off by the fraction's error, and by 3 roundings of each term that forms it.
    double error = 0;
    Point<Dim> point;
#pragma GCC unroll 3
    for (int d = 0; d < Dim; ++d) {
      point[d] = p[d] + fraction.value * (q[d] - p[d]);
      error += std::abs(q[d] - p[d]) * (fraction.error + 0x1p-50) + std::abs(p[d]) * 0x1p-51;
    }
    const double limit = Radius(std::max(radius_.value - error, 0.0)).surely_within;
    // Copies of the root's own center are exactly at the distance, where no margin can show it.
    for (;;) {
      while (vertex > bound && other[vertex - 1] == other[start.center]) --vertex;
      vertex = scans<Dim>.run_backward(other, bound, vertex, point, limit);
      if (vertex == bound || other[vertex - 1] != other[start.center]) return vertex;
    }
  }

  // How far a place lies along the segment that starts at vertex_before(place.slot). Approximate.
  double fraction(int axis, const Place& place, Root root) const {
    if (!is_segment(place.slot)) return 0;
    const int segment = vertex_before(place.slot);
    return Predicates<Dim>::root_fraction(curve(axis)[segment], curve(axis)[segment + 1],
                                          curve(1 - axis)[place.center], root, radius_.value);
  }

 private:
  // Kept out of line, so that the common case of compare() stays small.
  [[gnu::noinline]] int compare_on_segment(int axis, const Place& x, Root x_root, const Place& y,
                                           Root y_root) const {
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

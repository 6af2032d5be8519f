// Exact lower bounds on the Fréchet distance. Every vertex must be paired with some point of the
// other curve, so its distance from that curve is a bound. For most real pairs, the largest such
// bound, or the distance of the end points, is the answer.
#pragma once

#include "kernel/base/double_search.h"
#include "kernel/curve/curve.h"
#include "kernel/curve/scan.h"
#include "kernel/exact/critical_values.h"

namespace frechet {

// The distance between two points, rounded up.
template <int Dim>
double point_distance(const Point<Dim>& p, const Point<Dim>& q) {
  return smallest_passing(CriticalValues<Dim>::between_points(p, q), [&](double distance) {
    return Predicates<Dim>::points_within(p, q, Radius(distance));
  });
}

// Finds the vertex of one curve that is farthest from another, which gives the directed Hausdorff
// distance of the vertices. The search is a branch and bound in plain doubles, and only its result
// is measured exactly.
//
// It keeps a *neighbour*: a point of the other curve near the last vertex tried. A vertex or a box
// that is close enough to the neighbour cannot be the farthest, and needs no search.
template <int Dim>
class FarthestVertex {
 public:
  // Vertices within `floor` are of no interest.
  FarthestVertex(const Curve<Dim>& from, const Curve<Dim>& to, double floor)
      : from_(from),
        to_(to),
        floor_(floor),
        squared_(floor * floor),
        neighbour_point_(to.front()) {}

  void try_vertex(int vertex) {
    const Point<Dim>& p = from_[vertex];
    if (squared_distance(p, neighbour_point_) <= squared_) return;
    if (squared_distance(p, move_neighbour(neighbour_, p)) <= squared_) return;
    // The segments around the last neighbour usually settle it.
    const Nearest nearby =
        scans<Dim>.nearest(to_, std::max(neighbour_ - 1, 0), std::min(neighbour_ + 6, to_.last()),
                           p, kInfinity, squared_);
    Nearest found = nearby;
    if (nearby.squared_distance > squared_) {
      found = scans<Dim>.nearest(to_, 0, to_.last(), p, nearby.squared_distance, squared_);
      if (found.segment < 0) found = nearby;
    }
    move_neighbour(found.segment, p);
    if (found.squared_distance <= squared_) return;
    squared_ = found.squared_distance;
    farthest_ = vertex;
    nearest_segment_ = found.segment;
  }

  // Tries a sample of the vertices first, so that the bound is already high when the tree is
  // searched.
  void try_all() {
    const int stride = std::max(from_.last() / 16, 1);
    for (int vertex = stride; vertex < from_.last(); vertex += stride) try_vertex(vertex);
    try_nodes(from_.levels() - 1, 0, from_.last());
  }

  // The larger of the floor and the farthest vertex's distance, rounded up.
  double distance() const {
    if (farthest_ < 0) return floor_;
    const Point<Dim>& p = from_[farthest_];
    const double guess =
        CriticalValues<Dim>::to_segment(p, to_[nearest_segment_], to_[nearest_segment_ + 1]);
    return std::max(floor_, smallest_passing(guess, [&](double distance) {
                      return scans<Dim>.touches(to_, 0, to_.last(), p, Radius(distance));
                    }));
  }

 private:
  void try_nodes(int level, int first, int last) {
    const int bits = level_bits(level);
    for (int begin = first; begin < last; begin += 1 << bits) {
      const int end = std::min(begin + (1 << bits), last);
      const Box<Dim> box = from_.node_box(level, begin >> bits);
      if (covers(box)) continue;
      try_vertex((begin + end) / 2);
      if (covers(box)) continue;
      if (level > 0) {
        try_nodes(level - 1, begin, end);
      } else {
        for (int vertex = begin; vertex <= end; ++vertex) try_vertex(vertex);
      }
    }
  }

  const Point<Dim>& move_neighbour(int segment, const Point<Dim>& near) {
    neighbour_ = segment;
    const Point<Dim>& start = to_[segment];
    const Point<Dim>& end = to_[segment + 1];
    return neighbour_point_ = interpolate(start, end, nearest_fraction(near, start, end));
  }

  bool covers(const Box<Dim>& box) const {
    return squared_span(box, Box<Dim>::around(neighbour_point_)) <= squared_;
  }

  const Curve<Dim>& from_;
  const Curve<Dim>& to_;
  double floor_;
  double squared_;
  // A segment of `to_`, and a point on it, near the last vertex tried.
  int neighbour_ = 0;
  Point<Dim> neighbour_point_;
  int farthest_ = -1;
  int nearest_segment_ = 0;
};

// Raises `bound` by the vertices of `from` that stick out of the box of `to` by more.
template <int Dim>
double raise_by_box_sides(const Curve<Dim>& from, const Curve<Dim>& to, double bound) {
  FarthestVertex<Dim> farthest(from, to, bound);
  for (int d = 0; d < Dim; ++d) {
    if (to.box().low[d] > from.box().low[d])
      farthest.try_vertex(from.extreme_vertex(d, BoxSide::kLow));
    if (to.box().high[d] < from.box().high[d])
      farthest.try_vertex(from.extreme_vertex(d, BoxSide::kHigh));
  }
  return farthest.distance();
}

template <int Dim>
double raise_by_all_vertices(const Curve<Dim>& from, const Curve<Dim>& to, double bound) {
  FarthestVertex<Dim> farthest(from, to, bound);
  farthest.try_all();
  return farthest.distance();
}

// Raises `bound` by every vertex's distance from the other curve.
template <int Dim>
double raise_by_vertices_of_both(const Curve<Dim>& a, const Curve<Dim>& b, double bound) {
  bound = raise_by_box_sides(b, a, raise_by_box_sides(a, b, bound));
  return raise_by_all_vertices(b, a, raise_by_all_vertices(a, b, bound));
}

}  // namespace frechet

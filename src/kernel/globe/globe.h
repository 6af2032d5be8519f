// Curves on the WGS 84 ellipsoid, compared by the 3D kernel in Earth-centred coordinates.
//
// Every answer is defined on the fully split curves (long_edges.h). A sparse curve, which splitting
// would make many times larger, is split only when and as far as an answer needs it.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "kernel/curve/approximation.h"
#include "kernel/globe/long_edges.h"

namespace frechet {

enum class Surface : uint8_t { kEllipsoid, kSphere };

// The halvings that a decision spares in turn. Pieces of 2,048, 256, 32 and 4 km sag by at most
// 84 km, 1.3 km, 21 m and 32 cm.
constexpr std::array<int, 5> kSkippedHalvingsByRound = {12, 9, 6, 3, 0};

constexpr int kApproximationVertices = 128;

// The curves that it returns are prepared on first use, which may be interrupted and tried again.
// They last as long as this object stays in place.
class GlobeCurve {
 public:
  // Takes `count` >= 1 pairs of longitude and latitude in degrees. Throws GlobeFault; nothing that
  // is asked later does.
  GlobeCurve(const Point<2>* degrees, int count);

  // Fully split.
  const Curve<3>& on_ellipsoid() const {
    return whole_ ? *whole_ : version(Surface::kEllipsoid, 0);
  }
  const Curve<3>& on_sphere() const { return version(Surface::kSphere, 0); }

  // Those of on_ellipsoid(), without preparing it.
  const Point<3>& front() const { return whole_ ? whole_->front() : given_.front(); }
  const Point<3>& back() const { return whole_ ? whole_->back() : given_.back(); }
  Box<3> box() const { return whole_ ? whole_->box() : edges_.box(given_); }

  int size() const { return whole_ ? whole_->size() : approximation_size(0); }

  bool is_sparse() const { return !whole_; }
  // With each edge's last `skipped_halvings` halvings undone, if the curve is sparse; else fully
  // split.
  Approximation<3> approximation(Surface surface, int skipped_halvings) const;
  // The vertices that approximation() has if the curve is sparse; else 0.
  int approximation_size(int skipped_halvings) const;
  // On the ellipsoid, for a caller that will keep `wanted` <= kApproximationVertices vertices. A
  // line of few vertices gets at most that many; any other, enough to choose from.
  Approximation<3> approximation_for(int wanted = kApproximationVertices) const;

  // Converts a position among the pieces to one among the given vertices. Both count from 0.
  double original_position(double position) const { return edges_.original_position(position); }
  // Longitude and latitude at a position among the pieces.
  Point<2> degrees_at(double position) const;

  // Includes what approximation_for() and decisions may prepare later, as a cache counts a curve
  // only once.
  size_t allocated_bytes() const;

 private:
  const Curve<3>& version(Surface surface, int skipped_halvings) const;
  int most_approximation_vertices() const;

  // Kept only by a sparse curve.
  std::vector<Point<3>> given_;
  LongEdges edges_;
  // Fully split on the ellipsoid, unless the curve is sparse.
  std::optional<Curve<3>> whole_;
  mutable std::map<std::pair<Surface, int>, Curve<3>> versions_;
};

// Whether no traversal within `metres` can pair these two points of the ellipsoid.
bool too_far_apart(const Point<3>& p, const Point<3>& q, double metres);

// test(a, b, chord) on the fully split curves. The test must obey the triangle inequality in both
// curves, as every kind of match does.
template <class Test>
bool decide_on(Surface surface, const GlobeCurve& a, const GlobeCurve& b, double chord,
               const Test& test) {
  const auto size = [&](int skipped_halvings) {
    return a.approximation_size(skipped_halvings) + b.approximation_size(skipped_halvings);
  };
  for (size_t turn = 0; (a.is_sparse() || b.is_sparse()) && kSkippedHalvingsByRound[turn] > 0;
       ++turn) {
    const int skipped_halvings = kSkippedHalvingsByRound[turn];
    // Not worth a turn if the next is almost as cheap.
    if (2 * size(skipped_halvings) > size(kSkippedHalvingsByRound[turn + 1])) continue;
    const Approximation<3> first = a.approximation(surface, skipped_halvings);
    const Approximation<3> second = b.approximation(surface, skipped_halvings);
    const double error = next_up(first.error + second.error);
    if (!test(first.curve, second.curve, widened(chord, error))) return false;
    if (chord > error && test(first.curve, second.curve, narrowed(chord, error))) return true;
  }
  return test(a.approximation(surface, 0).curve, b.approximation(surface, 0).curve, chord);
}

// Runs a predicate of the kernel, test(a, b, distance), at a distance in metres.
template <class Test>
bool decide_in_metres(const GlobeCurve& a, const GlobeCurve& b, double metres, const Test& test) {
  return decide_on(Surface::kEllipsoid, a, b, chord_of_arc(std::min(metres, kQuarterCircle)),
                   test) ||
         (metres >= kQuarterCircle &&
          decide_on(Surface::kSphere, a, b, chord_of_arc(metres), test));
}

// The least distance in metres at which decide_in_metres() holds for the matching predicate.
template <class Measure>
double measure_in_metres(const GlobeCurve& a, const GlobeCurve& b, const Measure& measure) {
  const double metres = arc_of_chord(measure(a.on_ellipsoid(), b.on_ellipsoid()));
  if (metres <= kQuarterCircle) return metres;
  return std::max(kQuarterCircle, arc_of_chord(measure(a.on_sphere(), b.on_sphere())));
}

}  // namespace frechet

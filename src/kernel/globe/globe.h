// Curves on the WGS 84 ellipsoid, compared by the 3D kernel in Earth-centred coordinates.
//
// Every answer is defined on the fully split curves (long_edges.h). A curve is *sparse* if
// splitting would make it many times larger. Such a curve is split only when and as far as an
// answer needs it: decisions try approximations with fewer pieces first.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "kernel/curve/approximation.h"
#include "kernel/globe/long_edges.h"

namespace frechet {

// Distances up to kQuarterCircle are measured on the ellipsoid, and longer ones on a sphere.
enum class Surface : uint8_t { kEllipsoid, kSphere };

// How many halvings of each long edge a decision skips, in each of its rounds. That leaves pieces
// of up to 2,048, 256, 32 and 4 km, which sag by at most 84 km, 1.3 km, 21 m and 32 cm. The last
// round is on the fully split curves.
constexpr std::array<int, 5> kSkippedHalvingsByRound = {12, 9, 6, 3, 0};

// The most vertices that a caller of approximation_for() may want.
constexpr int kApproximationVertices = 128;

// A curve in longitude and latitude, with its 3D versions. Most of those are prepared on first use,
// which may be interrupted and tried again. References to them are valid until this object is moved
// or destroyed.
class GlobeCurve {
 public:
  // Takes `count` >= 1 pairs of longitude and latitude in degrees. Throws GlobeFault; nothing that
  // is asked later does.
  GlobeCurve(const Point<2>* degrees, int count);

  // The fully split curve on each surface.
  const Curve<3>& on_ellipsoid() const {
    return fully_split_ ? *fully_split_ : version(Surface::kEllipsoid, 0);
  }
  const Curve<3>& on_sphere() const { return version(Surface::kSphere, 0); }

  // These give the ends, the box and the size of on_ellipsoid(), without preparing it.
  const Point<3>& front() const { return fully_split_ ? fully_split_->front() : given_.front(); }
  const Point<3>& back() const { return fully_split_ ? fully_split_->back() : given_.back(); }
  Box<3> box() const { return fully_split_ ? fully_split_->box() : edges_.box(given_); }

  int size() const { return fully_split_ ? fully_split_->size() : approximation_size(0); }

  bool is_sparse() const { return !fully_split_; }
  // For a sparse curve, this leaves out the last `skipped_halvings` halvings of each edge. Any
  // other curve is returned fully split, with no error.
  Approximation<3> approximation(Surface surface, int skipped_halvings) const;
  // The number of vertices of approximation() if the curve is sparse, and otherwise 0.
  int approximation_size(int skipped_halvings) const;
  // Returns an approximation on the ellipsoid, for a caller that will keep `wanted` vertices of it.
  // A sparse curve of few vertices is split into at most that many, and any other into enough to
  // choose from.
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

  // The vertices before splitting. Only a sparse curve keeps them.
  std::vector<Point<3>> given_;
  LongEdges edges_;
  // The fully split curve on the ellipsoid. A sparse curve has it in `versions_` instead.
  std::optional<Curve<3>> fully_split_;
  mutable std::map<std::pair<Surface, int>, Curve<3>> versions_;
};

// Whether no traversal within `metres` can pair these two points of the ellipsoid.
bool too_far_apart(const Point<3>& p, const Point<3>& q, double metres);

// Returns what test(a, b, chord) gives on the fully split curves, from approximations where they
// settle it. The test must obey the triangle inequality in both curves, as every relation does.
template <class Test>
bool decide_on(Surface surface, const GlobeCurve& a, const GlobeCurve& b, double chord,
               const Test& test) {
  const auto size = [&](int skipped_halvings) {
    return a.approximation_size(skipped_halvings) + b.approximation_size(skipped_halvings);
  };
  for (size_t round = 0; (a.is_sparse() || b.is_sparse()) && kSkippedHalvingsByRound[round] > 0;
       ++round) {
    const int skipped_halvings = kSkippedHalvingsByRound[round];
    // A round is not worth running if the next is almost as cheap.
    if (2 * size(skipped_halvings) > size(kSkippedHalvingsByRound[round + 1])) continue;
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

// Runs a distance function of the kernel, measure(a, b). The result is the least distance in metres
// at which decide_in_metres() is true for the corresponding predicate.
template <class Measure>
double measure_in_metres(const GlobeCurve& a, const GlobeCurve& b, const Measure& measure) {
  const double metres = arc_of_chord(measure(a.on_ellipsoid(), b.on_ellipsoid()));
  if (metres <= kQuarterCircle) return metres;
  return std::max(kQuarterCircle, arc_of_chord(measure(a.on_sphere(), b.on_sphere())));
}

}  // namespace frechet

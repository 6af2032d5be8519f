// Curves on the WGS 84 ellipsoid, compared by the 3D kernel in Earth-centred coordinates.
//
// Up to kQuarterCircle a distance is a chord between points of the ellipsoid, converted to an arc.
// Near the antipode a chord says too little about the arc on a flattened body, so longer distances
// are measured after moving both curves radially onto a sphere. No decision or distance depends
// on a libm function whose last bit could differ between machines.
#pragma once

#include <optional>
#include <vector>

#include "kernel/curve/curve.h"

namespace frechet {

constexpr double kQuarterCircle = 1e7;

// Why longitudes and latitudes make no curve. `vertex` counts from 0.
struct GlobeFault {
  enum Kind { kOutOfRange, kAntipodalEdge, kTooManyPieces } kind;
  int vertex;
};

class GlobeCurve {
 public:
  // Takes `count` >= 1 pairs of longitude and latitude in degrees, and halves each edge along its
  // great circle until no piece exceeds 500 m. A piece then sags by under 5 mm. Throws GlobeFault.
  GlobeCurve(const Point<2>* degrees, int count);

  const Curve<3>& on_ellipsoid() const { return on_ellipsoid_; }
  // The same vertices; prepared on first use.
  const Curve<3>& on_sphere() const;

  // Converts a position among the pieces to one among the given vertices. Both count from 0.
  double original_position(double position) const;
  // Longitude and latitude at a position among the pieces.
  Point<2> degrees_at(double position) const;

  size_t allocated_bytes() const;

 private:
  // The index of each given vertex among the pieces; empty if no edge was split.
  std::vector<int> piece_starts_;
  Curve<3> on_ellipsoid_;
  mutable std::optional<Curve<3>> on_sphere_;
};

// The unit normal at a point of the ellipsoid, which is how PostGIS places it on its sphere.
Point<3> unit_normal(const Point<3>& point);

// Both are monotone in floating point, and arc_of_chord(c) <= a exactly when c <= chord_of_arc(a).
// That keeps a decision in metres consistent with the distance in metres, to the last bit.
double arc_of_chord(double chord);
double chord_of_arc(double arc);

// No pair within `metres` has a longer chord on the ellipsoid.
double chord_upper_bound(double metres);
// No pair with at least this chord on the ellipsoid is nearer than this many metres.
double metres_lower_bound(double chord);

// Runs a predicate of the kernel, test(a, b, distance), at a distance in metres.
template <class Test>
bool decide_in_metres(const GlobeCurve& a, const GlobeCurve& b, double metres, const Test& test) {
  return test(a.on_ellipsoid(), b.on_ellipsoid(), chord_of_arc(std::min(metres, kQuarterCircle))) ||
         (metres >= kQuarterCircle && test(a.on_sphere(), b.on_sphere(), chord_of_arc(metres)));
}

// The least distance in metres at which decide_in_metres() holds for the matching predicate.
template <class Measure>
double measure_in_metres(const GlobeCurve& a, const GlobeCurve& b, const Measure& measure) {
  const double metres = arc_of_chord(measure(a.on_ellipsoid(), b.on_ellipsoid()));
  if (metres <= kQuarterCircle) return metres;
  return std::max(kQuarterCircle, arc_of_chord(measure(a.on_sphere(), b.on_sphere())));
}

}  // namespace frechet

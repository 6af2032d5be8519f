// Points of the WGS 84 ellipsoid in Earth-centred coordinates, and the metres between them.
//
// Up to kQuarterCircle a distance is a chord between points of the ellipsoid, converted to an arc.
// Near the antipode a chord says too little about the arc on a flattened body, so longer distances
// are measured after moving both curves radially onto a sphere. No result depends on a libm
// function whose last bit could differ between machines.
#pragma once

#include <vector>

#include "kernel/base/geometry.h"
#include "kernel/base/vectors.h"

namespace frechet {

constexpr double kPi = 3.14159265358979323846;
constexpr double kEquatorialRadius = 6378137;
constexpr double kFlattening = 1 / 298.257223563;
constexpr double kSquaredEccentricity = kFlattening * (2 - kFlattening);
constexpr double kMeanRadius = kEquatorialRadius * (1 - kFlattening / 3);
constexpr double kQuarterCircle = 1e7;

// Thrown when longitudes and latitudes do not make a curve. `vertex` is where, and counts from 0.
struct GlobeFault {
  enum Kind { kOutOfRange, kAntipodalEdge, kTooManyPieces } kind;
  int vertex;
};

inline bool is_on_globe(const Point<2>& degrees) {
  return std::abs(degrees[0]) <= 180 && std::abs(degrees[1]) <= 90;
}

// Converts pairs of longitude and latitude in degrees to Earth-centred points. The result has
// capacity for `spare` more. Throws GlobeFault.
std::vector<Point<3>> earth_centred(const Point<2>* degrees, int count, int spare = 0);

// The unit normal at a point of the ellipsoid, which is how PostGIS places it on its sphere.
inline Point<3> unit_normal(const Point<3>& point) {
  return scaled_to({point[0], point[1], point[2] / (1 - kSquaredEccentricity)}, 1);
}

// Longitude and latitude where the ray from the centre through a point meets the ellipsoid.
Point<2> degrees_of(const Point<3>& point);

// The inverse of unit_normal().
inline Point<3> point_with_normal(const Point<3>& normal) {
  const double radius =
      kEquatorialRadius / std::sqrt(1 - kSquaredEccentricity * normal[2] * normal[2]);
  return {radius * normal[0], radius * normal[1], radius * (1 - kSquaredEccentricity) * normal[2]};
}

// These convert between a chord and its arc on the sphere of the mean radius. Both are monotone in
// floating point, and arc_of_chord(c) <= a exactly when c <= chord_of_arc(a). That keeps a decision
// in metres consistent with the distance in metres, to the last bit.
double arc_of_chord(double chord);
double chord_of_arc(double arc);

// No pair within `metres` has a longer chord on the ellipsoid.
double chord_upper_bound(double metres);
// No pair with at least this chord on the ellipsoid is nearer than this many metres.
double metres_lower_bound(double chord);

}  // namespace frechet

// The distance between two of the kernel's points, in the unit that users see.
#pragma once

#include "kernel/base/vectors.h"
#include "pg/curves/spaces.h"

namespace frechet::pg {

inline double distance_in(Plane /*space*/, const Point<2>& p, const Point<2>& q) {
  return distance_between(p, q);
}

// Like every distance on the globe, one of a continent's size is measured on the sphere.
inline double distance_in(Globe /*space*/, const Point<3>& p, const Point<3>& q) {
  const double metres = arc_of_chord(distance_between(p, q));
  if (metres <= kQuarterCircle) return metres;
  const double chord = distance_between(scaled_to(p, kMeanRadius), scaled_to(q, kMeanRadius));
  return std::max(kQuarterCircle, arc_of_chord(chord));
}

}  // namespace frechet::pg

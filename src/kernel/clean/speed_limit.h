// The rule by which one fix of a recording can follow another.
#pragma once

#include "kernel/base/margins.h"
#include "kernel/globe/ellipsoid.h"

namespace frechet {

// Returns arc_of_chord(chord) <= metres. That is slow to compute, and rarely needed: an arc is one
// to two times its chord, and the C library's sine settles all else but near ties.
inline bool arc_is_at_most(double chord, double metres) {
  if (chord > metres) return false;
  if (2 * chord <= metres || metres >= kPi * kMeanRadius) return true;
  const double longest = 2 * kMeanRadius * std::sin(metres / (2 * kMeanRadius));
  return std::abs(chord - longest) > kRadiusMargin * longest ? chord < longest
                                                             : arc_of_chord(chord) <= metres;
}

// 3D points are taken to be Earth-centred, and the speed is then in metres a second.
template <int Dim>
struct SpeedLimit {
  // Times are often rounded to whole seconds, so two fixes that are apart may have the same one.
  static constexpr double kSlackSeconds = 1;

  // Whether one can leave at the first time and arrive, a straight `distance` away, at the second.
  // A shorter distance or an earlier departure never turns true into false, even by rounding.
  bool allows(double departure, double arrival, double distance) const {
    if (arrival < departure) return false;
    // An overflow to infinity would give NaN at a speed of 0.
    const double reach = max_speed * std::min(arrival - departure + kSlackSeconds, DBL_MAX);
    return Dim == 3 ? arc_is_at_most(distance, reach) : distance <= reach;
  }

  double max_speed;
};

}  // namespace frechet

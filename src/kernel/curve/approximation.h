// An approximation is a simplified curve, with a bound on its Fréchet distance from the original.
// Testing it first settles many questions without the original.
#pragma once

#include "kernel/curve/curve.h"

namespace frechet {

// It has the same ends as the original. By the triangle inequality, if `curve` is within
// narrowed(d, error) of another curve, then the original is within d. If it is not within
// widened(d, error), then the original is not within d.
template <int Dim>
struct Approximation {
  const Curve<Dim>& curve;
  // Bounds the Fréchet distance from the original; 0 if this is the original.
  double error = 0;
};

// These subtract an error from a distance and round down, or add it and round up. The result of
// narrowed() may be negative.
inline double narrowed(double distance, double error) {
  return error > 0 ? next_down(distance - error) : distance;
}
inline double widened(double distance, double error) {
  return error > 0 ? next_up(distance + error) : distance;
}

}  // namespace frechet

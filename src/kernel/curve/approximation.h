// A cheaper curve that stands for another.
#pragma once

#include "kernel/curve/curve.h"

namespace frechet {

// Has the same ends as the original. By the triangle inequality, a match of `curve` at
// narrowed(d, error) proves one of the original at d, and a failure at widened(d, error) rules it
// out.
template <int Dim>
struct Approximation {
  const Curve<Dim>& curve;
  // Bounds the Fréchet distance from the original; 0 if this is the original.
  double error = 0;
};

// A distance moved by an error, rounded away from where it was. The first may be negative.
inline double narrowed(double distance, double error) {
  return error > 0 ? next_down(distance - error) : distance;
}
inline double widened(double distance, double error) {
  return error > 0 ? next_up(distance + error) : distance;
}

}  // namespace frechet

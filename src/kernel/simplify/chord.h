// Bounds the Fréchet distance between a run of a curve's vertices and a *chord*, the one segment
// that replaces it. Both kinds of simplification use this as their measure of error.
#pragma once

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"
#include "kernel/curve/curve.h"

namespace frechet {

// A chord that replaces the vertices between `from` and `to`. Its *stray* is the longest leash to
// one of them, which is `worst_vertex`.
struct Chord {
  double squared_stray;
  int worst_vertex;
  int from;
  int to;

  bool operator<(const Chord& other) const { return squared_stray < other.squared_stray; }
};

// Pairs each vertex between `from` and `to` with the nearest point of the segment that is not
// before the previous vertex's point. By convexity, the leashes of those pairs and of the ends
// bound all the leashes in between. A stride over 1 samples the vertices, and so gives only an
// estimate.
template <int Dim>
Chord measure_chord(const Curve<Dim>& curve, int from, int to, const Point<Dim>& start,
                    const Point<Dim>& end, int stride = 1) {
  const Point<Dim> direction = difference(end, start);
  const double squared_length = squared_distance(start, end);
  const double scale = squared_length > DBL_MIN ? 1 / squared_length : 0;
  Chord chord = {0, from, from, to};
  double fraction = 0;
  for (int vertex = from + stride; vertex < to; vertex += stride) {
    Point<Dim> offset;
    double along = 0;
#pragma GCC unroll 3
    for (int d = 0; d < Dim; ++d) {
      offset[d] = curve[vertex][d] - start[d];
      along += offset[d] * direction[d];
    }
    fraction = std::max(fraction, std::min(along * scale, 1.0));
    double squared = 0;
#pragma GCC unroll 3
    for (int d = 0; d < Dim; ++d) {
      const double rest = offset[d] - fraction * direction[d];
      squared += rest * rest;
    }
    if (squared > chord.squared_stray) chord = {squared, vertex, from, to};
  }
  poll_interrupt((to - from) / stride);
  return chord;
}

// Turns a computed stray into an upper bound on the true one. The box must contain the vertices and
// the segment that measure_chord() was given.
template <int Dim>
double stray_at_most(double squared_stray, const Box<Dim>& all) {
  return std::sqrt(squared_stray) + std::sqrt(squared_span(all, all)) * kChordLeashError +
         kLeastSquarableLength;
}

}  // namespace frechet

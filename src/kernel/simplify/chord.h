// How far a run of a curve's vertices strays from one segment that stands for it.
#pragma once

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"
#include "kernel/curve/curve.h"

namespace frechet {

struct Chord {
  double squared_stray;
  int worst_vertex;
  int from;
  int to;

  bool operator<(const Chord& other) const { return squared_stray < other.squared_stray; }
};

// Matches the vertices between `from` and `to` to points of the segment, never moving back. Leashes
// between such pairs bound all the leashes in between, by convexity. A stride over 1 only
// estimates.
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

// An upper bound on the true length of a leash of measure_chord(), given a box around all that it
// saw.
template <int Dim>
double stray_at_most(double squared_stray, const Box<Dim>& all) {
  return std::sqrt(squared_stray) + std::sqrt(squared_span(all, all)) * kChordLeashError +
         kLeastSquarableLength;
}

}  // namespace frechet

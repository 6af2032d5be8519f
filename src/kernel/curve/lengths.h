// Measures the length along lines, to which the gaps between them add nothing.
#pragma once

#include <vector>

#include "kernel/base/interrupt.h"
#include "kernel/base/vectors.h"
#include "kernel/curve/lines.h"

namespace frechet {

// Returns the length up to each vertex of lines.curve().
template <int Dim>
std::vector<double> lengths_to_vertices(const Lines<Dim>& lines) {
  const Curve<Dim>& curve = lines.curve();
  std::vector<double> lengths;
  lengths.reserve(curve.last() + 1);
  double length = 0;
  for (int line = 0; line < lines.count(); ++line) {
    lengths.push_back(length);
    for (int vertex = lines.first(line); vertex < lines.last(line); ++vertex) {
      length += distance_between(curve[vertex], curve[vertex + 1]);
      lengths.push_back(length);
      poll_interrupt(2);
    }
  }
  return lengths;
}

}  // namespace frechet

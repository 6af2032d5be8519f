// Reading the kernel's approximate locations, without its help.
#pragma once

#include <cfloat>
#include <cmath>

#include "kernel/base/location.h"
#include "support/polyline.h"

namespace frechet::test {

inline bool lies_on(const Polyline& line, const Location& at) {
  return at.vertex >= 0 && at.fraction >= 0 && at.fraction < 1 &&
         at.ceiling() < static_cast<int>(line.size());
}

inline Vertex vertex_at(const Polyline& line, const Location& at) {
  Vertex result = line[at.vertex];
  for (int d = 0; d < 3; ++d) result[d] += at.fraction * (line[at.ceiling()][d] - result[d]);
  return result;
}

inline Polyline part_of(const Polyline& line, const Stretch& stretch) {
  Polyline part = {vertex_at(line, stretch.from)};
  for (int k = stretch.from.vertex + 1; k <= stretch.to.vertex; ++k) part.push_back(line[k]);
  part.push_back(vertex_at(line, stretch.to));
  return part;
}

// What "up to rounding" allows, for coordinates of up to this size: about 64 units in the last
// place.
inline double rounding_of(double magnitude) { return magnitude * 0x1p-46 + 64 * DBL_TRUE_MIN; }

}  // namespace frechet::test

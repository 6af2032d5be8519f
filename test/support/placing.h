// Placings of points along lines, checked against their definition by brute force.
#pragma once

#include "kernel/locate/locate.h"
#include "support/choices.h"
#include "support/polyline.h"

namespace frechet::test {

struct PlacingCase {
  std::vector<Polyline> lines;
  Polyline points;
  double distance = 0;
  Side side = Side::kBoth;
};

// Makes lines of the first curve, sometimes with gaps, and points of the second.
PlacingCase placing_case(Choices& choices, const PolylinePair& pair);

// Throws unless the result keeps every promise of locate.h. Returns its cost over the least on a
// fine grid, or 1 if they are equal but for rounding or cannot be compared.
template <int Dim>
double check_placing(const PlacingCase& given);

}  // namespace frechet::test

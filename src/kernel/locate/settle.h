// Moves the places of a placing, which the search knows only to within an offer, to the cheapest
// ones nearby.
#pragma once

#include <vector>

#include "kernel/locate/ruler.h"

namespace frechet {

// A point that is placed, by its index, and its place.
struct Placed {
  int point;
  Tick tick;
};

// Keeps the places in order, and within the radius of their points. The placing must not be empty.
template <int Dim>
void settle(const Ruler<Dim>& ruler, const std::vector<Point<Dim>>& points, double radius,
            std::vector<Placed>& placing);

}  // namespace frechet

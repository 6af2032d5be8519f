// Finds where each point can be in a placing of as many points as possible, whatever its cost.
#pragma once

#include <vector>

#include "kernel/locate/ruler.h"

namespace frechet {

// Returns a *window* for each point: ticks outside which no such placing puts it. Both ends of a
// window are within the radius of its point. It is empty only if they all leave the point out.
template <int Dim>
std::vector<Ticks> windows_of(const Ruler<Dim>& ruler, const std::vector<Point<Dim>>& points,
                              double radius);

}  // namespace frechet

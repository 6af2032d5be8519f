// The typical line of several recordings of one route.
#pragma once

#include <vector>

#include "kernel/base/geometry.h"

namespace frechet {

template <int Dim>
using Vertices = std::vector<Point<Dim>>;

// Takes one or more recordings, each of one or more valid vertices, and returns two or more
// vertices. The order of the recordings changes no bit of the result.
template <int Dim>
Vertices<Dim> average(std::vector<Vertices<Dim>> recordings);

}  // namespace frechet

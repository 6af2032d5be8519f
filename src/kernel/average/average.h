// The typical line of several recordings of one route.
#pragma once

#include "kernel/average/typical.h"

namespace frechet {

// Takes one or more recordings, each of one or more valid vertices, and returns two or more
// vertices. The order of the recordings changes no bit of the result.
template <int Dim>
Vertices<Dim> average(std::vector<Vertices<Dim>> recordings);

// The same for Earth-centred vertices whose long edges are not yet split. Each recording must be
// one that GlobeCurve accepts.
Vertices<3> average_on_globe(std::vector<Vertices<3>> recordings);

}  // namespace frechet

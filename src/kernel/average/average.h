// The typical line of several recordings of one route, for the aggregate frechet_average.
//
// The method is like DTW barycentre averaging: match every recording to a draft of the line, move
// the draft to the mean of the matches, and repeat. Here the matching may skip any part, and the
// mean leaves out outliers, so the result follows what most recordings do.
#pragma once

#include "kernel/average/measurements.h"

namespace frechet {

// Takes one or more recordings, each of one or more valid vertices, and returns two or more
// vertices. The order of the recordings changes no bit of the result.
template <int Dim>
Vertices<Dim> average(std::vector<Vertices<Dim>> recordings);

// The same for Earth-centred vertices whose long edges are not yet split. Each recording must be
// one that GlobeCurve accepts.
Vertices<3> average_on_globe(std::vector<Vertices<3>> recordings);

}  // namespace frechet

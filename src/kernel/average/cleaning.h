// Takes the receiver's faults out of recordings, before they can distort the scales of an average.
#pragma once

#include "kernel/average/typical.h"

namespace frechet {

// Removes repeated vertices, and the spikes that most of the recordings do not have in the same
// place. A spike is a jump of many steps that comes back within a few vertices. Linear in the
// vertices, plus a bounded number of searches for each spike.
template <int Dim>
void remove_spikes(std::vector<Vertices<Dim>>& recordings);

// A recording whose noise exceeds its steps is a scribble, which passes close to any line through
// it and so would correct none. Its runs of vertices are replaced by their means.
template <int Dim>
Vertices<Dim> calmed(Vertices<Dim> line, double most_jitter);

}  // namespace frechet

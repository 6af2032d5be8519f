// Removes a GPS receiver's faults, spikes and jitter, from recordings that are to be averaged. This
// comes first, because those faults would distort the scales that are measured from the data.
#pragma once

#include "kernel/average/measurements.h"

namespace frechet {

// Removes repeated vertices, and the spikes that most of the recordings do not have in the same
// place. A spike is a jump of many steps that comes back within a few vertices. The time is linear
// in the vertices, plus a bounded number of searches for each spike.
template <int Dim>
void remove_spikes(std::vector<Vertices<Dim>>& recordings);

// If a recording's noise exceeds its steps, replaces runs of nearby vertices by their means. Such a
// scribble passes close to any line through it, and so would not correct a draft. A vertex joins a
// run only within `most_jitter` of its mean.
template <int Dim>
Vertices<Dim> without_jitter(Vertices<Dim> line, double most_jitter);

}  // namespace frechet

// Finds what a recording holds that is no travel: wrong fixes, and steps where the signal was lost.
//
// Unlike frechet_clean, this is given no top speed, and M may not be a time. So each step is judged
// by the steps around it. In doubt it stays, since a drawn line has long steps and sharp turns too.
#pragma once

#include "kernel/network/trips.h"

namespace frechet {

// Drops the wrong fixes, and the times unless they seem to be times.
template <int Dim>
void drop_faults(Recording<Dim>& recording, double distance);

// Returns the fixes that follow a lost signal, and then the number of fixes, which must be 2 or
// more.
template <int Dim>
std::vector<int> ends_of_runs(const Recording<Dim>& recording, double distance);

}  // namespace frechet

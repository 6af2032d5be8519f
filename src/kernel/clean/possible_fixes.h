// Finds the most fixes of a recording that a vehicle with a top speed could all have visited. This
// is the problem of Custers et al., "Maximum physically consistent trajectories" (2019). Unlike a
// test of each fix against its neighbours, it needs no trusted fix to start from, so it also
// removes a wrong start and a run of wrong fixes.
//
// A dynamic programme gives each fix the best *chain* that ends there: that of the best earlier fix
// from which it can be reached, with one more. The slack of speed_limit.h makes "can be reached"
// intransitive, so any earlier fix may be that one. chain_tree.h finds it without trying them all.
//
// Far-off fixes are the costly ones to search for, and seldom matter. So, as in Ukkonen's edit
// distance, only chains in a band below the best are worked out, and the band is widened until the
// result is proved to be the best of all.
#pragma once

#include <vector>

#include "kernel/base/geometry.h"

namespace frechet {

// Returns the indices of the fixes that stay, ascending. Each is no earlier than the one before,
// and no farther from it than `max_speed` covers in the time between them plus one second.
// - Fixes without a finite time go.
// - Consecutive fixes at one point count as one, so that a frozen receiver cannot outvote the true
//   fixes. They must also be consecutive in the order of all times, or else one fix with a wrong
//   clock would take a whole stop with it.
// - Of equally many, those on the shortest line stay, and of those the latest.
//
// 3D points are taken to be Earth-centred. The speed is then in metres a second over the ground,
// and lines are compared by their chords.
//
// Memory is linear. So is the time if nothing needs to go, and otherwise it is usually O(n log n).
template <int Dim>
std::vector<int> possible_fixes(const std::vector<Point<Dim>>& points,
                                const std::vector<double>& times, double max_speed);

}  // namespace frechet

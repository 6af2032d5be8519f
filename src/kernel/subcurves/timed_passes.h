// Finds each time that a track runs along a route from its start line to its finish line, as a
// race is timed. SQL calls this route a segment, as athletes do.
//
// A *timed pass* runs from a start to a later finish (timing_line.h), is within the Fréchet
// distance of the route, and contains no other such part. So it runs from the last crossing of
// the start line to the first crossing of the finish line, and a rest outside them does not count.
// Unlike the passes of passes.h, timed passes may overlap.
//
// The method is one lowest traversal (decide/lowest_traversal.h) that is pushed along the track.
// Where it begins or ends at no start or finish, that end is raised to the next one. Once neither
// has to move, they are the earliest pair that matches, since the lower envelope of two traversals
// is a traversal too. Raising the beginning once more gives the next pair, and of the pairs that
// share a finish, the last is the pass.
//
// The traversal never moves back, so a rest that crosses a line a thousand times costs little more
// than one crossing. Memory is linear.
#pragma once

#include <vector>

#include "kernel/curve/stretch.h"

namespace frechet {

struct TimedPass {
  Stretch stretch;
  // How far its ends miss the two lines, in all.
  double shortfall;
};

// Returns the timed passes. Their starts ascend, and so do their finishes. Each is within the
// distance of the route, up to the rounding of its ends.
template <int Dim>
std::vector<TimedPass> find_timed_passes(const Curve<Dim>& track, const Curve<Dim>& route,
                                         double distance);

}  // namespace frechet

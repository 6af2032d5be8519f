// Finds each time that a track runs along a whole route.
//
// A *match* is a part of the track that is within the Fréchet distance of the route. Matches are
// found in the free-space diagram with a free start and end along the track, as in Alt and Godau's
// partial matching (1995). Countless matches overlap, so these rules choose the *passes* among
// them.
//
// A *visit* to a point is a maximal part of the track within twice the distance of it. Each visit
// to the route's end closes at most one pass, so jitter at the rim neither splits nor repeats one.
//
// A pass ends at the point of its visit nearest to the route's end among those that complete a
// match. It starts, at or after the previous pass's end, in the latest visit to the route's start
// from which that end can be matched, again at the nearest such point. Of equally near points it
// takes those that make it shortest. A match that needs to start inside the previous pass is
// dropped.
#pragma once

#include <optional>
#include <vector>

#include "kernel/curve/lines.h"
#include "kernel/curve/stretch.h"

namespace frechet {

// Returns the first `most` passes, in the order of the track. There is a pass exactly if contains()
// is true. Each is within the distance of the route, up to the rounding of its ends.
template <int Dim>
std::vector<Stretch> find_passes(const Curve<Dim>& track, const Curve<Dim>& route, double distance,
                                 size_t most = SIZE_MAX);

// Returns the first pass that lies wholly on one of the lines. The time depends mostly on how much
// of them is near the route. The caller must know that none starts before the vertex
// `earliest_start`.
template <int Dim>
std::optional<Stretch> first_pass(const Lines<Dim>& lines, const Curve<Dim>& route, double distance,
                                  int earliest_start = 0);

}  // namespace frechet

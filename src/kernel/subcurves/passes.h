// The passes of a track along a route.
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

// In track order. There is a pass exactly if contains() holds, and each is within the distance of
// the route up to the rounding of its ends.
template <int Dim>
std::vector<Stretch> find_passes(const Curve<Dim>& track, const Curve<Dim>& route, double distance,
                                 size_t most = SIZE_MAX);

// The first pass of any of some lines. Its cost follows the part of them that is near the route.
template <int Dim>
std::optional<Stretch> first_pass(const Lines<Dim>& lines, const Curve<Dim>& route,
                                  double distance);

}  // namespace frechet

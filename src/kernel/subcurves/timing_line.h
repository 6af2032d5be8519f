// The start line and the finish line of a route, and the places at which a track is timed there.
//
// The *start line* goes through the route's first point. It is at right angles to the *arrow*
// from there to where the route first gets the distance away, or else to the route's other end.
// In 3D it is a plane.
//
// A *start* is where the track leaves that line forwards, within the distance of the point. A
// recording may also begin just past the line. So a visit to the point (passes.h) without such a
// crossing has one start at its last place nearest the line, within the same reach, unless that
// misses the line by more than a quarter of the arrow.
//
// The *finishes* are the starts of the reversed track on the reversed route.
#pragma once

#include <vector>

#include "kernel/curve/stretch.h"

namespace frechet {

enum class RouteEnd { kStart, kFinish };

// A start or a finish.
struct TimingPlace {
  Location at;
  // How far it is from the line. That is 0 for a crossing.
  double miss;
};

// Returns the starts or the finishes, in the order of the track. There are none if the route is
// closed and never gets the distance away, since it then has no arrow. Each is within the distance
// of the route's end, plus twice rounding_of() the curves. The time is linear in the route and
// in the visits.
template <int Dim>
std::vector<TimingPlace> timing_places(const Curve<Dim>& track, const Curve<Dim>& route,
                                       RouteEnd end, double distance);

}  // namespace frechet

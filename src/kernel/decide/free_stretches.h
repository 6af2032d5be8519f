// Turns the exact free intervals of the free-space diagram into stretches of a curve.
#pragma once

#include <vector>

#include "kernel/curve/stretch.h"
#include "kernel/decide/free_space.h"

namespace frechet {

// Returns the stretch of the first curve that an interval of the horizontal grid line at `vertex`
// covers.
template <int Dim>
Stretch locate(const FreeSpace<Dim>& space, const Interval& interval, int vertex) {
  const Location from = Location::on_segment(vertex_before(interval.start.slot),
                                             space.fraction(0, interval.start, Root::kEntry));
  const Location to = Location::on_segment(vertex_before(interval.end),
                                           space.fraction(0, {interval.end, vertex}, Root::kExit));
  poll_interrupt(16);
  return {from, std::max(from, to)};
}

// The parts of a curve within the distance of a point, in order.
template <int Dim>
std::vector<Stretch> free_stretches(const Curve<Dim>& curve, const Point<Dim>& center,
                                    double distance) {
  const Curve<Dim> point(&center, 1);
  const FreeSpace<Dim> space(curve, point, distance);
  Intervals free;
  space.scan(0, 0, 0, curve.last(), free);
  std::vector<Stretch> result;
  for (const Interval& interval : free) result.push_back(locate(space, interval, 0));
  return result;
}

}  // namespace frechet

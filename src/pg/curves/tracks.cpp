// Bridges a track by preparing it again with fewer gaps, so that on the globe a bridge is split
// like any other edge.
#include "pg/curves/tracks.h"

#include "kernel/exact/predicates.h"

namespace frechet::pg {

template <class Space>
std::vector<int> TrackLines<Space>::containing(const typename Space::Shape& route, double distance,
                                               size_t most) const {
  const auto& shapes = this->shapes();
  // Even a quick decision takes time in proportion to the route, which adds up over many lines.
  const auto is_far = [&](const auto& shape) {
    const Box<Space::kDim> near = shape.box().grown(Space::kernel_at_most(distance));
    return !near.overlaps(Box<Space::kDim>::around(route.front())) ||
           !near.overlaps(Box<Space::kDim>::around(route.back()));
  };
  std::vector<int> found;
  for (size_t line = 0; line < shapes.size() && found.size() < most; ++line) {
    poll_interrupt(16);
    if (shapes.size() > 1 && is_far(shapes[line])) continue;
    if (Space::decide(shapes[line], route, distance, contains<Space::kDim>)) {
      found.push_back(static_cast<int>(line));
    }
  }
  return found;
}

// A cache counts a value only once, so one with gaps includes what may be prepared later: its
// bridged copy, and the joined lines of both. None of those is larger than the shapes.
template <class Space>
size_t TrackLines<Space>::allocated_bytes() const {
  constexpr size_t kCopiesWithGaps = 5;
  size_t bytes = 0;
  for (const auto& shape : this->shapes()) bytes += sizeof shape + shape.allocated_bytes();
  return this->shapes().size() == 1 ? bytes : kCopiesWithGaps * bytes;
}

template <class Space>
BridgedTrack<Space>::BridgedTrack(const Track& given, double distance) : given_(given) {
  const std::vector<int>& gap_ends = given.line().gap_ends();
  if (gap_ends.empty()) return;
  const auto& shapes = given.shape().shapes();
  const Radius longest_bridge(Space::kernel_at_most(distance));
  std::vector<int> long_gap_ends;
  for (size_t gap = 0; gap < gap_ends.size(); ++gap) {
    if (!Predicates<Space::kDim>::points_within(shapes[gap].back(), shapes[gap + 1].front(),
                                                longest_bridge)) {
      long_gap_ends.push_back(gap_ends[gap]);
    }
    poll_interrupt(2);
  }
  if (long_gap_ends.size() == gap_ends.size()) return;
  auto& known = given.shape().bridged_;
  if (!known || known->line().gap_ends() != long_gap_ends) {
    known = std::make_shared<Track>(given.bytes(), "the track", &long_gap_ends);
  }
  bridged_ = known;
}

template class TrackLines<Plane>;
template class TrackLines<Globe>;
template class BridgedTrack<Plane>;
template class BridgedTrack<Globe>;

}  // namespace frechet::pg

// The roads that a track took.
#pragma once

#include "kernel/map_match/plausibility.h"
#include "kernel/map_match/walk.h"

namespace frechet {

// Made once for a network. The time and memory of a match follow the track and the roads near it.
template <int Dim>
class MapMatcher {
 public:
  // Borrows the connected roads.
  explicit MapMatcher(const Roads<Dim>& roads) : roads_(roads), arcs_(roads.edges()) {}

  // If a legal walk is within the distance of the whole track, the result is one part, all matched.
  // Within a part, each leg starts on the track where the one before it ends.
  Walk match(const Track<Dim>& track, double distance);

 private:
  const Roads<Dim>& roads_;
  ArcStates arcs_;
};

extern template class MapMatcher<2>;
extern template class MapMatcher<3>;

}  // namespace frechet

// Map matching: finds the roads that a track took.
//
// A *walk* is a sequence of edges, or pieces of edges, which are its *legs*. It may fall into
// *parts* that are not connected. A *legal* walk has one part, keeps to the allowed directions, and
// turns only at nodes. A leg is *matched* if it is within the Fréchet distance of its stretch of
// the track.
//
// Viterbi's algorithm finds the most plausible walk (likely_walk.h). If that is not matched
// throughout, a sweep of the free space (legal_walk.h) looks for one that is, and about as
// plausible.
#pragma once

#include "kernel/map_match/evidence.h"
#include "kernel/map_match/snap.h"
#include "kernel/map_match/walk.h"

namespace frechet {

// One matcher serves any number of tracks. The time and memory of a match depend on the track and
// the roads near it, and not on the size of the network.
template <int Dim>
class MapMatcher {
 public:
  // Borrows the roads, on which connect() must have been called.
  explicit MapMatcher(const Roads<Dim>& roads) : roads_(roads), scratch_(roads) {}

  // Within a part, each leg starts on the track where the one before it ends. For a track without
  // gaps:
  // - If the result has one part, and that is within the distance of the whole track, then its legs
  //   cover the track and are all matched.
  // - If any legal walk is within the distance of the whole track, the result is not empty.
  Walk match(const Track<Dim>& track, double distance);

  // Returns the same walk, and the place of each fix on it.
  SnappedWalk snap(const Track<Dim>& track, double distance);

 private:
  Walk match(const Evidence<Dim>& evidence, std::vector<Rival>* rivals);

  const Roads<Dim>& roads_;
  SearchScratch scratch_;
};

extern template class MapMatcher<2>;
extern template class MapMatcher<3>;

}  // namespace frechet

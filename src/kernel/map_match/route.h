// One walk as a network of its own, so that the searches for a walk can be held to it.
#pragma once

#include "kernel/map_match/walk.h"

namespace frechet {

// Each leg becomes a one-way edge, which leads only to the next. The first and the last are
// lengthened to the ends of their arcs.
template <int Dim>
class Route {
 public:
  // The walk must have one part.
  Route(const Roads<Dim>& roads, Walk legs) : legs_(std::move(legs)) {
    legs_.front().from = 0;
    legs_.back().to = roads.length(legs_.back().arc);
    for (const Leg& leg : legs_) {
      const int64_t node = roads_.edges();
      roads_.add(Curve<Dim>(roads.between(leg.arc, leg.from, leg.to)),
                 {node, /*forward=*/true, /*backward=*/false, {{node, node + 1}}});
    }
    roads_.connect();
  }

  const Roads<Dim>& roads() const { return roads_; }

  // Renumbers the walk that a route was made of, for its roads(). Only the first leg's offsets and
  // the stretches of the track keep their meaning.
  static Walk as_own(Walk walk) {
    for (size_t k = 0; k < walk.size(); ++k) walk[k].arc = Arc::forward_on(static_cast<int>(k));
    return walk;
  }

  // Converts a walk on roads() to one on the original roads.
  Walk on_original(Walk walk) const {
    for (Leg& leg : walk) {
      const Leg& whole = legs_[leg.arc.edge()];
      const bool reaches_end = leg.to >= roads_.length(leg.arc);
      leg.arc = whole.arc;
      leg.from = std::min(whole.from + leg.from, whole.to);
      leg.to = reaches_end ? whole.to : std::min(whole.from + leg.to, whole.to);
    }
    return walk;
  }

 private:
  Walk legs_;
  Roads<Dim> roads_;
};

}  // namespace frechet

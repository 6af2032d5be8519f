// Divides a track among the legs of its walk, and tells which of them are matched.
#pragma once

#include "kernel/map_match/evidence.h"
#include "kernel/map_match/walk.h"

namespace frechet {

template <int Dim>
class TrackDivider {
 public:
  // Borrows both.
  TrackDivider(const Roads<Dim>& roads, const Evidence<Dim>& evidence)
      : roads_(roads), evidence_(evidence), track_(evidence.track()) {}

  // Finishes a walk from Viterbi's algorithm, but for the marks of its matched legs. Between two
  // fixes, the vehicle is taken to move steadily along the roads.
  void divide(Walk& legs) const {
    reach_out(legs);
    close_windows(legs);
  }
  // The same, but the legs stay as they are.
  void close_windows(Walk& legs) const;

  // legal_walk() starts each leg as early as it can. This moves each start towards that of the leg
  // on the same arc in `preferred`, as far as the legs stay matched. Both must be on a Route.
  void delay_starts(Walk& legs, const Walk& preferred) const;

  // Drops the *slivers*: legs at either end of a part that are no longer than the noise explains.
  // No leg that was matched ceases to be.
  void drop_slivers(Walk& legs) const;

  bool is_matched(const Leg& leg) const;

 private:
  // A location on the track, and how far along the roads of a window it is placed.
  struct Anchor {
    Location at;
    double along;
  };

  void reach_out(Walk& legs) const;
  double furthest_offset(Arc arc, double offset, const Stretch& stretch) const;
  std::vector<Anchor> anchors_in(const Stretch& window, const Leg* first, const Leg* last) const;
  bool absorb(Leg& leg, const Leg& sliver) const;

  const Roads<Dim>& roads_;
  const Evidence<Dim>& evidence_;
  const Curve<Dim>& track_;
};

extern template class TrackDivider<2>;
extern template class TrackDivider<3>;

}  // namespace frechet

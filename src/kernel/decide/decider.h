// The decider: is the Fréchet distance of two curves at most a given distance? Exact, ties
// included.
#pragma once

#include "kernel/decide/complete_decider.h"
#include "kernel/decide/filters.h"

namespace frechet {

template <int Dim, class Watcher>
Decision decide(const FreeSpace<Dim>& space, Watcher& observer) {
  for (const Corner& corner : {Corner{0, 0}, space.end()}) {
    if (space.is_free(corner)) continue;
    observer.end_blocked(corner);
    return {false, Stage::kEndPoints};
  }

  using Filter = Filters<Dim, Watcher>;
  Filter filters(space, observer);
  Decision decision{};
  const auto settles = [&](Stage stage, Verdict (Filter::*filter)()) {
    const Verdict verdict = observer.allows(stage) ? (filters.*filter)() : Verdict::kUnknown;
    decision = {verdict == Verdict::kClose, stage};
    return verdict != Verdict::kUnknown;
  };
  if (settles(Stage::kBoundingBox, &Filter::bounding_box) ||
      settles(Stage::kIdentical, &Filter::identical)) {
    return decision;
  }
  space.curve(0).prefetch_tree();
  space.curve(1).prefetch_tree();
  if (settles(Stage::kGreedy, &Filter::greedy) || settles(Stage::kNegative, &Filter::negative) ||
      settles(Stage::kGreedy, &Filter::greedy_backward) ||
      settles(Stage::kNegative, &Filter::negative_backward) ||
      settles(Stage::kEqualTime, &Filter::equal_time)) {
    return decision;
  }
  return {CompleteDecider<Dim, Watcher>(space, observer).connects_corners(), Stage::kComplete};
}

// Whether some part of the first curve is within the distance of the whole second curve.
template <int Dim, class Watcher>
bool decide_contains(const FreeSpace<Dim>& space, Watcher& observer) {
  return !CompleteDecider<Dim, Watcher>(space, observer).reachable_ends(Start::kAnywhere).empty();
}

}  // namespace frechet

// The decider: is the Fréchet distance of two curves at most a given distance? Exact, ties
// included.
#pragma once

#include "kernel/complete_decider.h"
#include "kernel/filters.h"

namespace frechet {

template <int Dim, class Watcher>
bool decide(const FreeSpace<Dim>& space, Watcher& observer) {
  for (const Corner& corner : {Corner{0, 0}, space.end()}) {
    if (space.is_free(corner)) continue;
    observer.end_blocked(corner);
    observer.decided(Stage::kEndPoints);
    return false;
  }

  using Filter = Filters<Dim, Watcher>;
  Filter filters(space, observer);
  Verdict verdict = Verdict::kUnknown;
  const auto run = [&](Stage stage, Verdict (Filter::*filter)()) {
    if (verdict != Verdict::kUnknown || !observer.allows(stage)) return;
    verdict = (filters.*filter)();
    if (verdict != Verdict::kUnknown) observer.decided(stage);
  };
  run(Stage::kBoundingBox, &Filter::bounding_box);
  run(Stage::kIdentical, &Filter::identical);
  if (verdict == Verdict::kUnknown) {
    space.curve(0).prefetch_tree();
    space.curve(1).prefetch_tree();
  }
  run(Stage::kGreedy, &Filter::greedy);
  run(Stage::kNegative, &Filter::negative);
  run(Stage::kGreedy, &Filter::greedy_backward);
  run(Stage::kNegative, &Filter::negative_backward);
  run(Stage::kEqualTime, &Filter::equal_time);
  if (verdict != Verdict::kUnknown) return verdict == Verdict::kClose;

  const bool close = CompleteDecider<Dim, Watcher>(space, observer).connects_corners();
  observer.decided(Stage::kComplete);
  return close;
}

// Whether some part of the first curve is within the distance of the whole second curve.
template <int Dim, class Watcher>
bool decide_contains(const FreeSpace<Dim>& space, Watcher& observer) {
  return !CompleteDecider<Dim, Watcher>(space, observer).reachable_ends(Start::kAnywhere).empty();
}

}  // namespace frechet

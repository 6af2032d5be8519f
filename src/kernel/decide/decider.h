// The decider: is the Fréchet distance of two curves at most a given distance? Exact, ties
// included.
#pragma once

#include "kernel/decide/complete_decider.h"
#include "kernel/decide/filters.h"
#include "kernel/decide/lowest_traversal.h"

namespace frechet {

// The lowest traversal of the whole first curve, and of the second from its start if the origin is
// kCorner, or of any part of it if not.
template <int Dim, class Watcher>
Progress traverse_lowest(const FreeSpace<Dim>& space, Watcher& observer, Origin origin) {
  if (!observer.allows(Stage::kLowestTraversal)) return Progress::kOutOfWork;
  WorkBudget budget = {observer.limit_work(WorkBudget::for_diagram(space.end()).left)};
  LowestTraversal<Dim, Watcher> lowest(space, observer, budget);
  lowest.start({0, 0}, origin);
  const Progress progress =
      lowest.extend(space.end()[0], origin == Origin::kCorner ? space.end()[1] : 0);
  if (progress == Progress::kReached) observer.traversed(lowest);
  return progress;
}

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
  const Progress progress = traverse_lowest(space, observer, Origin::kCorner);
  if (progress != Progress::kOutOfWork)
    return {progress == Progress::kReached, Stage::kLowestTraversal};
  return {CompleteDecider<Dim, Watcher>(space, observer).connects_corners(), Stage::kComplete};
}

// Whether some part of the first curve is within the distance of the whole second curve. The
// observer hears of pushes with the axes exchanged.
template <int Dim, class Watcher>
bool decide_contains(const FreeSpace<Dim>& space, Watcher& observer) {
  const Progress progress = traverse_lowest(space.transposed(), observer, Origin::kAnywhere);
  if (progress != Progress::kOutOfWork) return progress == Progress::kReached;
  return !CompleteDecider<Dim, Watcher>(space, observer).reachable_ends(Origin::kAnywhere).empty();
}

}  // namespace frechet

// The decider: is the Fréchet distance of two curves at most a given distance? The answer is exact,
// ties included. docs/internals/free_space.md explains the words that this folder uses.
//
// It tries its stages from the cheapest on: the end points, the paper's filters (filters.h), the
// lowest traversal (lowest_traversal.h), and last the paper's complete decider
// (complete_decider.h).
#pragma once

#include "kernel/decide/complete_decider.h"
#include "kernel/decide/filters.h"
#include "kernel/decide/lowest_traversal.h"

namespace frechet {

// Looks for the lowest traversal of the whole first curve, within a budget of work. With
// Origin::kCorner it must cover the whole second curve too, and otherwise any stretch of it.
template <int Dim, class AnyObserver>
Progress traverse_lowest(const FreeSpace<Dim>& space, AnyObserver& observer, Origin origin) {
  if (!observer.allows(Stage::kLowestTraversal)) return Progress::kOutOfWork;
  WorkBudget budget = {observer.limit_work(WorkBudget::for_diagram(space.end()).left)};
  LowestTraversal<Dim, AnyObserver> lowest(space, observer, budget);
  lowest.start({0, 0}, origin);
  const Progress progress =
      lowest.extend(space.end()[0], origin == Origin::kCorner ? space.end()[1] : 0);
  if (progress == Progress::kReached) observer.traversed(lowest);
  return progress;
}

template <int Dim, class AnyObserver>
Decision decide(const FreeSpace<Dim>& space, AnyObserver& observer) {
  for (const Corner& corner : {Corner{0, 0}, space.end()}) {
    if (space.is_free(corner)) continue;
    observer.end_blocked(corner);
    return {false, Stage::kEndPoints};
  }

  using Filter = Filters<Dim, AnyObserver>;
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
  return {CompleteDecider<Dim, AnyObserver>(space, observer).connects_corners(), Stage::kComplete};
}

// Whether some part of the first curve is within the distance of the whole second curve. The
// observer hears of pushes with the axes exchanged.
template <int Dim, class AnyObserver>
bool decide_contains(const FreeSpace<Dim>& space, AnyObserver& observer) {
  const Progress progress = traverse_lowest(space.transposed(), observer, Origin::kAnywhere);
  if (progress != Progress::kOutOfWork) return progress == Progress::kReached;
  return !CompleteDecider<Dim, AnyObserver>(space, observer)
              .reachable_ends(Origin::kAnywhere)
              .empty();
}

}  // namespace frechet

// The decider: is the Fréchet distance of two curves at most a given distance? The answer is exact,
// ties included. docs/internals/free_space.md explains the words that this folder uses.
//
// It tries its stages from the cheapest on: the end points, the paper's filters (filters.h), local
// repair (local_repair.h), the lowest traversal (lowest_traversal.h), and last the paper's complete
// decider (complete_decider.h).
#pragma once

#include <optional>

#include "kernel/decide/complete_decider.h"
#include "kernel/decide/filters.h"
#include "kernel/decide/local_repair.h"
#include "kernel/decide/lowest_traversal.h"

namespace frechet {

// Local repair is tried if both curves have this many segments. On shorter ones, a backward walk
// is the quicker second try.
constexpr int kLeastRepairedSegments = 256;

template <class AnyObserver>
WorkBudget budget_for(const Corner& end, const AnyObserver& observer) {
  return {observer.limit_work(WorkBudget::for_diagram(end).left)};
}

// Looks for the lowest traversal of the whole first curve, within a budget of work. With
// Origin::kCorner it must cover the whole second curve too, and otherwise any stretch of it.
template <int Dim, class AnyObserver>
Progress traverse_lowest(const FreeSpace<Dim>& space, AnyObserver& observer, Origin origin,
                         WorkBudget budget) {
  if (!observer.allows(Stage::kLowestTraversal)) return Progress::kOutOfWork;
  LowestTraversal<Dim, AnyObserver> lowest(space, observer, budget);
  lowest.start({0, 0}, origin);
  const Progress progress =
      lowest.extend(space.end()[0], origin == Origin::kCorner ? space.end()[1] : 0);
  if (progress == Progress::kReached) observer.traversed(lowest);
  return progress;
}

// Runs every stage but the complete decider, and returns nothing if the budget runs out. The greedy
// walk goes on from the end of `trail`, which may come from a decision at a smaller distance.
template <int Dim, class AnyObserver>
std::optional<Decision> decide_quickly(const FreeSpace<Dim>& space, AnyObserver& observer,
                                       Trail& trail, WorkBudget budget) {
  for (const Corner& corner : {Corner{0, 0}, space.end()}) {
    if (space.is_free(corner)) continue;
    observer.end_blocked(corner);
    return Decision{false, Stage::kEndPoints};
  }

  using Filter = Filters<Dim, AnyObserver>;
  Filter filters(space, observer);
  Decision decision{};
  const auto settles = [&](Stage stage, auto filter, auto&... arguments) {
    const Verdict verdict =
        observer.allows(stage) ? (filters.*filter)(arguments...) : Verdict::kUnknown;
    decision = {verdict == Verdict::kClose, stage};
    return verdict != Verdict::kUnknown;
  };
  if (settles(Stage::kBoundingBox, &Filter::bounding_box) ||
      settles(Stage::kIdentical, &Filter::identical)) {
    return decision;
  }
  space.curve(0).prefetch_tree();
  space.curve(1).prefetch_tree();
  if (settles(Stage::kGreedy, &Filter::greedy, trail) ||
      settles(Stage::kNegative, &Filter::negative)) {
    return decision;
  }
  if constexpr (!AnyObserver::kBuildsProof) {
    if (observer.allows(Stage::kLocalRepair) &&
        std::min(space.end()[0], space.end()[1]) >= kLeastRepairedSegments) {
      const Verdict verdict = LocalRepair<Dim, AnyObserver>(space, observer, budget).walk_on(trail);
      if (verdict != Verdict::kUnknown)
        return Decision{verdict == Verdict::kClose, Stage::kLocalRepair};
    }
  }
  if (settles(Stage::kGreedy, &Filter::greedy_backward) ||
      settles(Stage::kNegative, &Filter::negative_backward) ||
      settles(Stage::kEqualTime, &Filter::equal_time)) {
    return decision;
  }
  const Progress progress = traverse_lowest(space, observer, Origin::kCorner, budget);
  if (progress == Progress::kOutOfWork) return std::nullopt;
  return Decision{progress == Progress::kReached, Stage::kLowestTraversal};
}

template <int Dim, class AnyObserver>
Decision decide(const FreeSpace<Dim>& space, AnyObserver& observer) {
  Trail trail;
  if (const auto decision =
          decide_quickly(space, observer, trail, budget_for(space.end(), observer))) {
    return *decision;
  }
  return {CompleteDecider<Dim, AnyObserver>(space, observer).connects_corners(), Stage::kComplete};
}

// Whether some part of the first curve is within the distance of the whole second curve. The
// observer hears of pushes with the axes exchanged.
template <int Dim, class AnyObserver>
bool decide_contains(const FreeSpace<Dim>& space, AnyObserver& observer) {
  const Progress progress = traverse_lowest(space.transposed(), observer, Origin::kAnywhere,
                                            budget_for(space.end(), observer));
  if (progress != Progress::kOutOfWork) return progress == Progress::kReached;
  return !CompleteDecider<Dim, AnyObserver>(space, observer)
              .reachable_ends(Origin::kAnywhere)
              .empty();
}

}  // namespace frechet

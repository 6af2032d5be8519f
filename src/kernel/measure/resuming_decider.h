// The decider for a search over distances, which carries work over from one decision to the next.
// Each distance must lie above all that have failed, and below all that have passed.
//
// What was reachable at a distance that failed is still reachable, so the greedy walk goes on from
// its trail. And no traversal lies below the lowest one at a distance that passed, so that one is a
// *floor* to start from. Keeping a floor pays only where the lowest traversal needs many sweeps, as
// in a long stop at a distance near its scatter.
#pragma once

#include <vector>

#include "kernel/decide/decider.h"

namespace frechet {

template <int Dim>
class ResumingDecider {
 public:
  // The usual stages may do this much work for each vertex before a floor is kept. Tracks that move
  // need about 1.
  static constexpr int kUsualWorkPerVertex = 6;

  explicit ResumingDecider(int work_per_vertex = kUsualWorkPerVertex)
      : work_per_vertex_(work_per_vertex) {}

  // The first and the last corner of the diagram must be free.
  template <class AnyObserver>
  bool operator()(const FreeSpace<Dim>& space, AnyObserver& observer) {
    const Corner end = space.end();
    if (floor_.empty()) {
      Trail trail = trail_;
      const WorkBudget budget = {work_per_vertex_ * (int64_t{end[0]} + end[1])};
      if (const auto decision = decide_quickly(space, observer, trail, budget)) {
        if (!decision->within) trail_ = trail;
        return decision->within;
      }
      floor_.resize(end[0] + 1);
      floor_.back() = end[1];
    }
    const Progress progress = traverse_above_floor(space, observer);
    if (progress != Progress::kOutOfWork) return progress == Progress::kReached;
    return CompleteDecider<Dim, AnyObserver>(space, observer).connects_corners();
  }

  // Into how many steps a search should divide its way down to the next distance that it tries.
  // Above a floor, a decision that passes keeps its work, and one that fails loses it. So a failure
  // is cheapest just below a distance that has passed.
  int steps_down() const { return floor_.empty() ? 1 : kStepsAboveFloor; }

 private:
  // Each step takes at least one sweep. On long stops, more steps than these gain nothing.
  static constexpr int kStepsAboveFloor = 4;

  // A push can undo all the work beyond it, so each line is settled before the next is added.
  template <class AnyObserver>
  Progress traverse_above_floor(const FreeSpace<Dim>& space, AnyObserver& observer) {
    WorkBudget budget = WorkBudget::for_diagram(space.end());
    LowestTraversal<Dim, AnyObserver> lowest(space, observer, budget, Pace::kEveryLine);
    lowest.start({0, 0}, Origin::kCorner);
    const int last = space.end()[0];
    for (int line = 1; line <= last; ++line) {
      const Progress progress = lowest.extend(line, floor_[line]);
      if (progress != Progress::kReached) return progress;
    }
    for (int line = 1; line <= last; ++line) floor_[line] = vertex_before(lowest.y(line).slot);
    poll_interrupt(last);
    return Progress::kReached;
  }

  int work_per_vertex_;
  Trail trail_;
  // For each vertical line, a vertex of the second curve below which no traversal crosses it.
  std::vector<int> floor_;
};

}  // namespace frechet

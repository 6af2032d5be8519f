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
  // A *window* has this many vertical lines of its own, and shares a sixteenth more with the next.
  static constexpr int kUsualWindowLines = 512;

  explicit ResumingDecider(int work_per_vertex = kUsualWorkPerVertex,
                           int window_lines = kUsualWindowLines)
      : work_per_vertex_(work_per_vertex), window_lines_(window_lines) {}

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

 private:
  template <class AnyObserver>
  Progress traverse_above_floor(const FreeSpace<Dim>& space, AnyObserver& observer) {
    WorkBudget budget = WorkBudget::for_diagram(space.end());
    LowestTraversal<Dim, AnyObserver> lowest(space, observer, budget, Pace::kEveryLine);
    const int last = space.end()[0];
    std::vector<int> raised = floor_;
    poll_interrupt(last);
    Progress progress = raise_by_windows(lowest, observer, raised);
    if (progress != Progress::kReached) return progress;
    progress = traverse(lowest, 0, last, raised);
    if (progress != Progress::kReached) return progress;
    for (int line = 1; line <= last; ++line) floor_[line] = vertex_before(lowest.y(line).slot);
    return Progress::kReached;
  }

  // Raises the floor to the lowest traversal of each window, until no window moves its neighbours.
  // Every traversal of the diagram holds one of each window, so these moves are forced too.
  //
  // In a long stop, each of a series of pushes at one place moves thousands of crossings around it.
  // Windows let the series finish first, and then move those crossings once.
  template <class AnyObserver>
  Progress raise_by_windows(LowestTraversal<Dim, AnyObserver>& lowest, AnyObserver& observer,
                            std::vector<int>& floor) const {
    const int last = static_cast<int>(floor.size()) - 1;
    const int windows = (last + window_lines_ - 1) / window_lines_;
    if (windows < 2) return Progress::kReached;
    const int shared_lines = window_lines_ / 16;
    std::vector<bool> is_settled(windows, false);
    bool has_risen = false;
    for (bool forward = true, moved = true; std::exchange(moved, false); forward = !forward) {
      poll_interrupt(windows);
      for (int k = 0; k < windows; ++k) {
        const int window = forward ? k : windows - 1 - k;
        if (is_settled[window]) continue;
        const int from = window * window_lines_;
        const int to = std::min(from + window_lines_ + shared_lines, last);
        const Progress progress = traverse(lowest, from, to, floor);
        if (progress != Progress::kReached) return progress;
        for (int line = from; line <= to; ++line) {
          const int vertex = vertex_before(lowest.y(line).slot);
          if (vertex <= floor[line]) continue;
          floor[line] = vertex;
          moved = true;
          if (!std::exchange(has_risen, true)) observer.floor_rose();
          if (line <= from + shared_lines && window > 0) is_settled[window - 1] = false;
          if (line >= from + window_lines_ && window + 1 < windows) is_settled[window + 1] = false;
        }
        is_settled[window] = true;
      }
    }
    return Progress::kReached;
  }

  // Finds the lowest traversal above the floor between two vertical lines. A push can undo all the
  // work beyond it, so each line is settled before the next is added.
  template <class Traversal>
  static Progress traverse(Traversal& lowest, int from, int to, const std::vector<int>& floor) {
    lowest.start({from, floor[from]}, from == 0 ? Origin::kCorner : Origin::kAnywhere);
    Progress progress = Progress::kReached;
    for (int line = from + 1; line <= to && progress == Progress::kReached; ++line)
      progress = lowest.extend(line, floor[line]);
    return progress;
  }

  int work_per_vertex_;
  int window_lines_;
  Trail trail_;
  // For each vertical line, a vertex of the second curve below which no traversal crosses it.
  std::vector<int> floor_;
};

}  // namespace frechet

// Local repair: the greedy walk (filters.h), helped past each place where it gets stuck by the
// lowest traversal (lowest_traversal.h) of a short *window* of the first curve. On long curves the
// walk is several times as fast as the traversal, but is almost sure to get stuck somewhere.
//
// Both answers are exact. "Close" is a chain of walks and traversals, each from a corner that the
// one before has reached. "Far" is a window that no stretch of the second curve follows, wherever
// that stretch starts. The choice of windows affects only the time, and how often this gives up.
#pragma once

#include "kernel/decide/filters.h"
#include "kernel/decide/lowest_traversal.h"

namespace frechet {

template <int Dim, class AnyObserver>
class LocalRepair {
 public:
  LocalRepair(const FreeSpace<Dim>& space, AnyObserver& observer, WorkBudget& budget)
      : space_(space),
        end_(space.end()),
        squared_clearance_(kClearance * kClearance * space.radius().surely_beyond),
        filters_(space, observer),
        lowest_(space, observer, budget) {}

  // Goes on from the end of a trail. The first and the last corner of the diagram must be free.
  Verdict walk_on(Trail& trail) {
    while (filters_.greedy(trail) != Verdict::kClose) {
      const Corner stuck = trail.latest();
      const Corner anchor = trail.latest_where(
          [&](const Corner& corner) { return lies_clear_before(corner, stuck); });
      // The *anchor* is where the window starts. A traversal that has passed it goes on, so no line
      // is swept by two of them. Where the walk keeps failing, the windows grow until it is hardly
      // tried.
      if (anchor[0] > line_) {
        lowest_.start(start_ = anchor, Origin::kCorner);
        least_lines_ = kLeastLines;
      } else {
        least_lines_ = std::min(2 * least_lines_, kMaxVertices);
      }
      const Progress progress = traverse_past(stuck, trail);
      if (progress == Progress::kOutOfWork) return Verdict::kUnknown;
      if (progress == Progress::kBlocked) {
        return same(start_, {0, 0}) || is_impassable(anchor[0]) ? Verdict::kFar : Verdict::kUnknown;
      }
    }
    return Verdict::kClose;
  }

 private:
  // A window reaches this many times the distance to either side of where the walk got stuck. Two
  // points that are paired with the same point are at most twice the distance apart, so the choices
  // that a traversal makes that far away seldom matter.
  static constexpr double kClearance = 3;
  static constexpr int kLeastLines = 4;

  bool lies_clear_before(const Corner& corner, const Corner& stuck) const {
    const auto is_clear = [&](int axis) {
      const Curve<Dim>& curve = space_.curve(axis);
      return corner[axis] < stuck[axis] &&
             squared_distance(curve[corner[axis]], curve[stuck[axis]]) > squared_clearance_;
    };
    return is_clear(0) && is_clear(1);
  }

  // Extends the traversal clear of `stuck`, and on to a line on which a free corner follows its
  // crossing. The free part of a cell's side is convex, so that corner is reachable. It is added to
  // the trail.
  Progress traverse_past(const Corner& stuck, Trail& trail) {
    const Curve<Dim>& curve = space_.curve(0);
    line_ = scans<Dim>.run_forward(curve, stuck[0], end_[0], curve[stuck[0]], squared_clearance_);
    for (int lines = least_lines_;; lines += lines / 2) {
      line_ = std::min(line_ + lines, end_[0]);
      const Progress progress = extend_to_line();
      if (progress != Progress::kReached) return progress;
      const Corner landing = {line_, vertex_after(lowest_.y(line_).slot)};
      if (!space_.is_free(landing)) continue;
      trail.add(landing);
      return progress;
    }
  }

  // Whether every traversal is blocked between the vertical line `first` and the window's end.
  bool is_impassable(int first) {
    lowest_.start({first, 0}, Origin::kAnywhere);
    return extend_to_line() == Progress::kBlocked;
  }

  Progress extend_to_line() { return lowest_.extend(line_, line_ == end_[0] ? end_[1] : 0); }

  const FreeSpace<Dim>& space_;
  const Corner end_;
  const double squared_clearance_;
  Filters<Dim, AnyObserver> filters_;
  LowestTraversal<Dim, AnyObserver> lowest_;
  Corner start_{};  // of the present traversal
  int line_ = -1;   // the vertical line at which its window ends, or -1 before the first
  int least_lines_ = kLeastLines;
};

}  // namespace frechet

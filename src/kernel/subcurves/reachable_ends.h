// Lists, in order, the stretches of a track at which a traversal of a whole route can end.
//
// The candidates are the free intervals of the route's last vertex. The lowest traversal is pushed
// up to each in turn, and where it then ends is the next reachable point. If it runs out of work,
// the paper's decider finds all the reachable intervals at once.
#pragma once

#include <optional>

#include "kernel/decide/complete_decider.h"
#include "kernel/decide/free_stretches.h"
#include "kernel/decide/lowest_traversal.h"

namespace frechet {

// Borrows both curves. `start` says where on the track a traversal may begin.
template <int Dim>
class ReachableEnds {
 public:
  ReachableEnds(const Curve<Dim>& track, const Curve<Dim>& route, double distance, Origin start)
      : space_(track, route, distance),
        transposed_(space_.transposed()),
        start_(start),
        budget_(WorkBudget::for_diagram(space_.end())),
        lowest_(transposed_, none_, budget_) {
    if (start == Origin::kCorner && !space_.is_free({0, 0})) return;
    space_.scan(0, route.last(), 0, track.last(), candidates_);
    lowest_.start({0, 0}, start);
  }
  ReachableEnds(const ReachableEnds&) = delete;
  ReachableEnds& operator=(const ReachableEnds&) = delete;

  // Skips the stretches that end before a vertex of the track.
  void skip_to(int vertex) { skip_slots(vertex_slot(vertex)); }

  std::optional<Stretch> next() {
    const int route_end = space_.end()[1];
    if (!all_reachable_ && next_ < candidates_.size()) {
      const int from = candidates_[next_].start.slot;
      const Progress progress = lowest_.extend(route_end, vertex_before(from));
      if (progress == Progress::kBlocked) candidates_.clear();
      if (progress == Progress::kReached) {
        skip_slots(lowest_.y(route_end).slot);
        candidates_[next_].start = lowest_.y(route_end);
      }
      if (progress == Progress::kOutOfWork) {
        candidates_ = CompleteDecider(space_, none_).reachable_ends(start_);
        all_reachable_ = true;
        next_ = 0;
        skip_slots(from);
      }
    }
    if (next_ >= candidates_.size()) return std::nullopt;
    return locate(space_, candidates_[next_++], route_end);
  }

 private:
  void skip_slots(int slot) {
    while (next_ < candidates_.size() && candidates_[next_].end < slot) ++next_;
  }

  FreeSpace<Dim> space_;
  FreeSpace<Dim> transposed_;
  Origin start_;
  Observer none_;
  WorkBudget budget_;
  LowestTraversal<Dim, Observer> lowest_;
  // These are the free intervals of the route's last vertex or, once all_reachable_ is set, only
  // the reachable ones.
  Intervals candidates_;
  bool all_reachable_ = false;
  size_t next_ = 0;
};

}  // namespace frechet

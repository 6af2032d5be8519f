// The parts of a track at which a traversal of a whole route can end, one after the other.
#pragma once

#include <optional>

#include "kernel/decide/complete_decider.h"
#include "kernel/decide/free_stretches.h"
#include "kernel/decide/lowest_traversal.h"

namespace frechet {

// Each is the end of the lowest traversal once it is pushed past the one before.
template <int Dim>
class ReachableEnds {
 public:
  ReachableEnds(const Curve<Dim>& track, const Curve<Dim>& route, double distance, Start start)
      : space_(track, route, distance),
        transposed_(space_.transposed()),
        start_(start),
        budget_(WorkBudget::for_diagram(space_.end())),
        lowest_(transposed_, none_, budget_) {
    if (start == Start::kFirstVertex && !space_.is_free({0, 0})) return;
    space_.scan(0, route.last(), 0, track.last(), candidates_);
    lowest_.start({0, 0}, start == Start::kAnywhere ? Origin::kAnywhere : Origin::kCorner);
  }
  ReachableEnds(const ReachableEnds&) = delete;
  ReachableEnds& operator=(const ReachableEnds&) = delete;

  // Leaves out the parts that end before a vertex.
  void skip_to(int vertex) { skip_slots(vertex_slot(vertex)); }

  std::optional<Stretch> next() {
    const int line = space_.end()[1];
    if (!all_reachable_ && next_ < candidates_.size()) {
      const int from = candidates_[next_].start.slot;
      const Progress progress = lowest_.extend(line, vertex_before(from));
      if (progress == Progress::kBlocked) candidates_.clear();
      if (progress == Progress::kReached) {
        skip_slots(lowest_.y(line).slot);
        candidates_[next_].start = lowest_.y(line);
      }
      if (progress == Progress::kOutOfWork) {
        candidates_ = CompleteDecider(space_, none_).reachable_ends(start_);
        all_reachable_ = true;
        next_ = 0;
        skip_slots(from);
      }
    }
    if (next_ >= candidates_.size()) return std::nullopt;
    return locate(space_, candidates_[next_++], line);
  }

 private:
  void skip_slots(int slot) {
    while (next_ < candidates_.size() && candidates_[next_].end < slot) ++next_;
  }

  FreeSpace<Dim> space_;
  FreeSpace<Dim> transposed_;
  Start start_;
  Observer none_;
  WorkBudget budget_;
  LowestTraversal<Dim, Observer> lowest_;
  // The free intervals of the route's last vertex, or the reachable ones.
  Intervals candidates_;
  bool all_reachable_ = false;
  size_t next_ = 0;
};

}  // namespace frechet

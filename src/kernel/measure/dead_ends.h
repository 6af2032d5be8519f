// An observer that remembers what stopped a failed decision. From that it guesses the distance at
// which the way would open, for distance_search.h to try next.
//
// It keeps the pushes of the lowest traversal, and the *closures* that the complete decider met.
// obstacle.h computes the critical value at which each gives way.
#pragma once

#include <vector>

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/decide/push_log.h"
#include "kernel/measure/obstacle.h"

namespace frechet {

// Which obstacle DeadEnds::guess() looks at first.
enum class Suspect { kLatest, kLongPush };

// How a decider numbers the axes of the pushes that it reports. decide_contains() exchanges them.
enum class PushAxes { kAsGiven, kTransposed };

template <int Dim>
class DeadEnds : public PushLog {
 public:
  DeadEnds(const Curve<Dim>& a, const Curve<Dim>& b, PushAxes axes)
      : PushLog(kLoggedBits), curves_{&a, &b}, transposed_(axes == PushAxes::kTransposed) {}

  // The search starts above every vertex's distance to the other curve, so the filters that say
  // "far" have nothing to find. Once a decision has failed, the rest are too close for any filter.
  using Observer::allows;
  bool allows(Stage stage) const {
    if (stage == Stage::kLocalRepair) return uses_repair_;
    return stage == Stage::kLowestTraversal ||
           (uses_filters_ && stage != Stage::kNegative && stage != Stage::kEqualTime);
  }
  void skip_filters() { uses_filters_ = false; }
  // Makes the pushes those of one traversal from the first corner, so that which of several equal
  // obstacles is found does not depend on the choice of windows.
  void skip_repair() { uses_repair_ = false; }

  void clear() {
    closures_.clear();
    oldest_ = 0;
    long_push_ = {};
    lifting_pushes_.clear();
    pushes_started();
  }

  int pushed(const Push& push) {
    if (2 * length_of(push) > 3 * length_of(long_push_)) long_push_ = push;
    return PushLog::pushed(push);
  }

  void floor_rose() { lifting_pushes_.assign(pushes().begin(), pushes().end()); }

  void line_scanned(int axis, int vertex, int from, int to, const Intervals& /*free*/) {
    record({axis, vertex, from, to, kNoPusher});
  }
  void passage_closed(int axis, const ExactLocation& start, int vertex) {
    if (is_segment(start.slot)) record({axis, vertex, vertex_before(start.slot), 0, start.center});
  }

  // Returns an opening of one of the latest obstacles, which are those that the decider finally
  // could not get around. Its distance lies strictly between `failed` and `ceiling`, or is infinite
  // if there is no such opening.
  //
  // On curves that run laps, an obstacle only pushes the traversal on by a lap, and it fails much
  // later. Suspect::kLongPush therefore looks first at the latest push that set a clear record
  // for length.
  Opening guess(double failed, double ceiling, Suspect first = Suspect::kLatest) const {
    Opening best;
    const auto offer = [&](const Opening& opening) {
      const bool better =
          opening.distance > failed && opening.distance < std::min(best.distance, ceiling);
      if (better) best = opening;
      return better;
    };
    if (first == Suspect::kLongPush) offer_openings(long_push_, ceiling, offer, best);
    if (best.distance != kInfinity) return best;
    trace_back([&](const Push& push) {
      offer_openings(push, ceiling, offer, best);
      return best.distance == kInfinity;
    });
    // In a long stop, the failure comes thousands of pushes after its cause. Once the bounds are
    // close, only that cause has an opening between them.
    if (best.distance == kInfinity) {
      for (const Push& push : lifting_pushes_) offer_openings(push, ceiling, offer, best);
    }
    const size_t count = closures_.size();
    for (size_t age = 0; age < count && (best.distance == kInfinity || age < kCompared); ++age) {
      const Closure& closure = closures_[(oldest_ + count - 1 - age) % kKept];
      const Obstacle<Dim> line(curves_, closure.axis, closure.vertex, 1);
      offer(closure.pusher == kNoPusher
                ? opens_line(closure, line, failed, std::min(best.distance, ceiling))
                : line.behind_vertex(closure.pusher, closure.from));
    }
    return best;
  }

 private:
  static constexpr int kLoggedBits = 15;
  static constexpr int kNoPusher = -1;
  // The most closures that are kept. On tracks that loop, thousands of irrelevant ones can follow
  // the one that matters. Losing that one leaves the search to bisect some 50 times.
  static constexpr size_t kKept = 1 << 16;
  // At least this many of the latest closures are compared.
  static constexpr size_t kCompared = 2;

  // Something that may have stopped the complete decider on the grid line along `axis` at `vertex`.
  // With kNoPusher, it is the part that was scanned, between the vertices `from` and `to`.
  // Otherwise `pusher` is an earlier vertex, whose disc begins on the segment `from`, after the
  // disc of `vertex` has ended.
  struct Closure {
    int axis;
    int vertex;
    int from;
    int to;
    int pusher;
  };

  static int length_of(const Push& push) { return std::abs(push.to - push.from.slot); }

  void record(const Closure& closure) {
    if (closures_.size() < kKept) return closures_.push_back(closure);
    closures_[oldest_] = closure;
    oldest_ = (oldest_ + 1) % kKept;
  }

  // Offers the openings that would have shortened a push: in the wall that it passed, on its first
  // segment, and behind the vertex that caused it.
  template <class Offer>
  void offer_openings(const Push& push, double ceiling, const Offer& offer, Opening& best) const {
    if (push.from.slot == push.to) return;
    poll_interrupt(length_of(push));
    const bool up = push.axis == 1;
    const int axis = transposed_ ? 1 - push.axis : push.axis;
    const Obstacle<Dim> line(curves_, axis, push.vertex, up ? 1 : -1);
    const auto behind = [&](int slot) { return up ? vertex_before(slot) : vertex_after(slot); };
    const int from = up ? vertex_after(push.from.slot) : vertex_before(push.from.slot);
    offer(line.in_wall(from, behind(push.to),
                       is_segment(push.to) ? WallEnding::kAtInterval : WallEnding::kAtVertex,
                       ceiling));
    const int last_segment = curves_[axis]->last() - 1;
    const int first = std::clamp(up ? from - 1 : from, 0, last_segment);
    // The push's first segment counts only if the curve does not come still nearer to the vertex on
    // the next one.
    const Opening near = line.at_segment(first);
    const bool at_far_end = near.fraction == (up ? 1 : 0);
    if (!at_far_end || first == (up ? last_segment : 0) ||
        line.at_segment(first + (up ? 1 : -1)).distance >= near.distance) {
      offer(near);
    }
    if (is_segment(push.from.slot) && offer(line.behind_vertex(push.from.center, first))) {
      const Opening wider = line.behind_neighbours(push.from.center, best);
      if (wider.distance < ceiling) best = wider;
    }
  }

  // Looks for the least distance at which the scanned part of a grid line gains a new free
  // interval.
  Opening opens_line(const Closure& line, const Obstacle<Dim>& obstacle, double failed,
                     double ceiling) const {
    const Curve<Dim>& curve = *curves_[line.axis];
    const Point<Dim>& center = (*curves_[1 - line.axis])[line.vertex];
    const double floor = failed * failed * (1 - kDistanceSearchMargin);
    Nearest best = scans<Dim>.nearest(curve, line.from, line.to, center, kInfinity, floor);
    if (best.squared_distance <= floor) {
      if (ceiling > 1.25 * failed) return {};
      Intervals wider;
      scans<Dim>.free_intervals(curve, line.from, line.to, center, 0, Radius(ceiling), wider);
      best = {kInfinity, -1};
      for (const Interval& interval : wider) {
        const int from = std::min(vertex_before(interval.start.slot), line.to - 1);
        const Nearest found =
            scans<Dim>.nearest(curve, from, std::max(vertex_after(interval.end), from + 1), center,
                               best.squared_distance, floor);
        if (found.segment >= 0 && found.squared_distance > floor) best = found;
      }
    }
    return best.segment < 0 ? Opening() : obstacle.at_segment(best.segment);
  }

  std::array<const Curve<Dim>*, 2> curves_;
  Push long_push_{};
  std::vector<Push> lifting_pushes_;
  bool transposed_;
  bool uses_filters_ = true;
  bool uses_repair_ = true;
  std::vector<Closure> closures_;  // a ring buffer, once it is full
  size_t oldest_ = 0;
};

}  // namespace frechet

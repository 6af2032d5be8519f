// An observer that remembers what stopped a failed decision, to guess the distance that would not.
#pragma once

#include <vector>

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/decide/push_log.h"
#include "kernel/measure/obstacle.h"

namespace frechet {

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
    return stage == Stage::kLowestTraversal ||
           (filtered_ && stage != Stage::kNegative && stage != Stage::kEqualTime);
  }
  void skip_filters() { filtered_ = false; }

  void clear() {
    closures_.clear();
    oldest_ = 0;
    jump_ = {};
    pushes_started();
  }

  int pushed(const Push& push) {
    if (2 * length_of(push) > 3 * length_of(jump_)) jump_ = push;
    return PushLog::pushed(push);
  }

  void line_scanned(int axis, int vertex, int from, int to, const Intervals& /*free*/) {
    record({axis, vertex, from, to, kNoPusher});
  }
  void passage_closed(int axis, const ExactLocation& start, int vertex) {
    if (is_segment(start.slot)) record({axis, vertex, vertex_before(start.slot), 0, start.center});
  }

  // An opening in (failed, ceiling) of one of the latest obstacles, which are those that the
  // decider finally could not get around. Its distance is infinite if there is none.
  //
  // On laps, an obstacle only pushes the traversal on by a lap, and it fails much later. So with
  // `jump_first`, the first push that was far longer than those before it is preferred.
  Opening guess(double failed, double ceiling, bool jump_first = false) const {
    Opening best;
    const auto offer = [&](const Opening& opening) {
      const bool better =
          opening.distance > failed && opening.distance < std::min(best.distance, ceiling);
      if (better) best = opening;
      return better;
    };
    if (jump_first) offer_openings(jump_, ceiling, offer, best);
    if (best.distance != kInfinity) return best;
    trace_back([&](const Push& push) {
      offer_openings(push, ceiling, offer, best);
      return best.distance == kInfinity;
    });
    const size_t count = closures_.size();
    for (size_t age = 0; age < count && (best.distance == kInfinity || age < kCompared); ++age) {
      const Closure& closure = closures_[(oldest_ + count - 1 - age) % kKept];
      const Obstacle<Dim> line(curves_, closure.axis, closure.vertex, 1);
      offer(closure.pusher == kNoPusher
                ? opens_line(closure, line, failed, std::min(best.distance, ceiling))
                : line.behind(closure.pusher, closure.from));
    }
    return best;
  }

 private:
  static constexpr int kLoggedBits = 15;
  static constexpr int kNoPusher = -1;
  // On tracks that loop, thousands of closures in blind alleys can follow the one that matters.
  // Losing that one leaves the search to bisect some 50 times.
  static constexpr size_t kKept = 1 << 16;
  static constexpr size_t kCompared = 2;

  // What the paper's decider met on the line along `axis` at `vertex`: a part that it scanned, or
  // the disc of a pusher, an earlier vertex, that begins on segment `from` after this one's ends.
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

  template <class Offer>
  void offer_openings(const Push& push, double ceiling, const Offer& offer, Opening& best) const {
    if (push.from.slot == push.to) return;
    poll_interrupt(length_of(push));
    const bool up = push.axis == 1;
    const int axis = transposed_ ? 1 - push.axis : push.axis;
    const Obstacle<Dim> line(curves_, axis, push.vertex, up ? 1 : -1);
    const auto behind = [&](int slot) { return up ? vertex_before(slot) : vertex_after(slot); };
    const int from = up ? vertex_after(push.from.slot) : vertex_before(push.from.slot);
    offer(line.in_wall(from, behind(push.to), is_segment(push.to), ceiling));
    const int last_segment = curves_[axis]->last() - 1;
    const int first = std::clamp(up ? from - 1 : from, 0, last_segment);
    // The push's first segment counts only if the way does not go on down from its end.
    const Opening near = line.at_segment(first);
    const bool at_far_end = near.fraction == (up ? 1 : 0);
    if (!at_far_end || first == (up ? last_segment : 0) ||
        line.at_segment(first + (up ? 1 : -1)).distance >= near.distance) {
      offer(near);
    }
    if (is_segment(push.from.slot) && offer(line.behind(push.from.center, first))) {
      const Opening wider = line.behind_neighbours(push.from.center, best);
      if (wider.distance < ceiling) best = wider;
    }
  }

  // The least distance at which the line gains a free interval.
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
  Push jump_{};
  bool transposed_;
  bool filtered_ = true;
  std::vector<Closure> closures_;  // a ring, once it is full
  size_t oldest_ = 0;
};

}  // namespace frechet

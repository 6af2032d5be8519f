// The paper's filters. Each may give up, but never errs. All require both end corners to be free.
#pragma once

#include <cstring>

#include "kernel/free_space.h"
#include "kernel/interrupt.h"
#include "kernel/observer.h"

namespace frechet {

enum class Verdict { kUnknown, kClose, kFar };

template <int Dim, class Watcher>
class Filters {
 public:
  Filters(const FreeSpace<Dim>& space, Watcher& observer)
      : space_(space), end_(space.end()), observer_(observer) {}

  // Close if all of one box is within the distance of all of the other. Far if a side of one box
  // sticks out of the other by more than the distance.
  Verdict bounding_box() {
    const Box<Dim>& a = space_.curve(0).box();
    const Box<Dim>& b = space_.curve(1).box();
    for (int d = 0; d < Dim; ++d) {
      for (const bool high : {false, true}) {
        // Rounding is monotone, so a computed difference above the distance is truly above it.
        const double excess = high ? a.high[d] - b.high[d] : b.low[d] - a.low[d];
        if (std::abs(excess) <= space_.radius().value) continue;
        const int axis = excess > 0 ? 0 : 1;
        observer_.box_side_blocked(space_.curve(axis), axis, d, high);
        return Verdict::kFar;
      }
    }
    if (!heur_close(a, b) && !(a.low == a.high && b.low == b.high)) return Verdict::kUnknown;
    observer_.walk_started();
    observer_.walked_to(end_);
    return Verdict::kClose;
  }

  // Every self-join and every search by a stored curve meets its own query.
  Verdict identical() {
    const Curve<Dim>& a = space_.curve(0);
    const Curve<Dim>& b = space_.curve(1);
    if (a.size() != b.size() ||
        std::memcmp(a.data(), b.data(), a.size() * sizeof(Point<Dim>)) != 0) {
      return Verdict::kUnknown;
    }
    observer_.walk_started();
    for (int vertex = 1; vertex <= end_[0]; ++vertex) observer_.walked_to({vertex, vertex});
    return Verdict::kClose;
  }

  // Takes the step, along either curve, that leaves the shorter leash.
  Verdict greedy() {
    return walk(stuck_, [this](const Corner& at, int level) {
      Move best;
      for (int axis = 0; axis < 2; ++axis) {
        if (at[axis] == end_[axis]) continue;
        Corner next = at;
        next[axis] = node_end(axis, at[axis], level);
        if (heur_close(node_box(axis, at[axis], level),
                       Box<Dim>::around(space_.curve(1 - axis)[at[1 - axis]]))) {
          best.consider(next, leash(next));
        }
      }
      return best;
    });
  }

  // Steps along both curves in proportion to what is left of them.
  Verdict equal_time() {
    Corner at;
    return walk(at, [this](const Corner& from, int level) {
      const int lead = end_[0] - from[0] >= end_[1] - from[1] ? 0 : 1;
      const int trail = 1 - lead;
      Corner next;
      next[lead] = node_end(lead, from[lead], level);
      const int64_t share = int64_t{next[lead] - from[lead]} * (end_[trail] - from[trail]) /
                            (end_[lead] - from[lead]);
      next[trail] =
          std::min(from[trail] + static_cast<int>(share), node_end(trail, from[trail], level));
      Move step;
      if (heur_close(node_box(lead, from[lead], level),
                     share == 0 ? Box<Dim>::around(space_.curve(trail)[from[trail]])
                                : node_box(trail, from[trail], level))) {
        step.consider(next, 0);
      }
      return step;
    });
  }

  // Looks for a vertex far from the whole other curve, at doubling offsets from where the greedy
  // filter got stuck.
  Verdict negative() {
    for (int axis = 0; axis < 2; ++axis) {
      for (int offset = 1; stuck_[axis] + offset < end_[axis]; offset *= 2) {
        if (!space_.line_is_blocked(1 - axis, stuck_[axis] + offset)) continue;
        observer_.line_blocked(1 - axis, stuck_[axis] + offset);
        return Verdict::kFar;
      }
    }
    return Verdict::kUnknown;
  }

 private:
  struct Move {
    Corner to{};
    double squared_leash = kInfinity;

    bool exists() const { return squared_leash != kInfinity; }
    void consider(const Corner& corner, double squared) {
      if (squared < squared_leash) *this = {corner, squared};
    }
  };

  // The adaptive loop of both positive filters. A step at `level` runs to the end of the current
  // node of that level of the box tree; at level -1 it is one vertex.
  template <class LongStep>
  Verdict walk(Corner& at, const LongStep& long_step) {
    observer_.walk_started();
    at = {0, 0};
    const int top = std::max(space_.curve(0).levels(), space_.curve(1).levels()) - 1;
    int level = top;
    while (at[0] != end_[0] || at[1] != end_[1]) {
      poll_interrupt(4);
      const Move step = level < 0 ? unit_step(at) : long_step(at, level);
      if (!step.exists()) {
        if (--level < -1) return Verdict::kUnknown;
        continue;
      }
      // A longer step is worth trying again only on entering a new node of the level above.
      const int entered = (at[0] ^ step.to[0]) | (at[1] ^ step.to[1]);
      if (level < top && entered >> level_bits(level + 1) != 0) ++level;
      at = step.to;
      observer_.walked_to(at);
    }
    return Verdict::kClose;
  }

  // By convexity of a cell's free space, a step between free corners needs no other test.
  Move unit_step(const Corner& at) const {
    const Corner next = {std::min(at[0] + 1, end_[0]), std::min(at[1] + 1, end_[1])};
    Move best;
    best.consider(next, leash(next));
    if (next[0] != at[0] && next[1] != at[1]) {
      best.consider({next[0], at[1]}, leash({next[0], at[1]}));
      best.consider({at[0], next[1]}, leash({at[0], next[1]}));
    }
    return best.squared_leash <= space_.radius().surely_within ? best : Move();
  }

  bool heur_close(const Box<Dim>& a, const Box<Dim>& b) const {
    return squared_span(a, b) <= space_.radius().surely_within;
  }

  double leash(const Corner& corner) const {
    return squared_distance(space_.curve(0)[corner[0]], space_.curve(1)[corner[1]]);
  }

  int node_end(int axis, int vertex, int level) const {
    return std::min((vertex | ((1 << level_bits(level)) - 1)) + 1, end_[axis]);
  }

  // Requires that `vertex` is not the last.
  Box<Dim> node_box(int axis, int vertex, int level) const {
    const Curve<Dim>& curve = space_.curve(axis);
    return level < curve.levels() ? curve.node_box(level, vertex >> level_bits(level))
                                  : curve.box();
  }

  const FreeSpace<Dim>& space_;
  const Corner end_;
  Watcher& observer_;
  Corner stuck_ = {0, 0};
};

}  // namespace frechet

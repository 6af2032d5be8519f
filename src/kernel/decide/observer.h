// What the decider reports as it works. Certificates, statistics and pictures derive from Observer
// and hide the members that they need; the rest compile to nothing.
#pragma once

#include "kernel/decide/free_space.h"

namespace frechet {

enum class Stage {
  kEndPoints,
  kBoundingBox,
  kIdentical,
  kGreedy,
  kEqualTime,
  kNegative,
  kLowestTraversal,
  kComplete,
};
constexpr int kStageCount = 8;

struct Decision {
  bool within;
  Stage stage;
};

enum class Rule { kI, kII, kIIIa, kIIIb, kIIIc, kIV };
constexpr int kRuleCount = 6;

// How the start of an interval was reached from an interval reached earlier.
struct Arrival {
  int axis;    // of the line arrived on
  int vertex;  // where that line stands
  ExactLocation place;
  int origin_trace;         // of the earlier interval
  ExactLocation departure;  // where the traversal leaves the earlier interval
};

// A forced move of the lowest traversal: nothing is free on a line from one place up to a slot.
// That is above it on axis 1, and to its left on axis 0.
struct Push {
  int axis;
  int vertex;  // where the line stands
  ExactLocation from;
  int to;
  int cause;  // the trace of the push that led to `from`, or 0 for a side of the diagram
};

struct Observer {
  // For experiments. Rule I and the complete decider are never asked about.
  static constexpr bool allows(Stage /*filter*/) { return true; }
  static constexpr bool allows(Rule /*rule*/) { return true; }
  static constexpr int64_t limit_work(int64_t usual) { return usual; }

  // A positive filter starts at either end, then steps through wholly free boxes, or
  // diagonally through a cell.
  void walk_started(const Corner& /*corner*/) {}
  void walked_to(const Corner& /*corner*/) {}
  // Proofs of "far" by a filter: an end that is not free, or a line with no free point.
  void end_blocked(const Corner& /*corner*/) {}
  template <int Dim>
  void box_side_blocked(const Curve<Dim>& /*curve*/, int /*axis*/, int /*d*/, BoxSide /*side*/) {}
  void line_blocked(int /*axis*/, int /*vertex*/) {}

  // The lowest traversal starts afresh and moves crossings, until it pushes one off its curve or
  // is complete. A push's trace must be positive.
  void pushes_started() {}
  int pushed(const Push& /*push*/) { return 1; }
  void pushed_off(int /*trace*/) {}
  template <class Traversal>
  void traversed(const Traversal& /*lowest*/) {}

  void box_visited(const Corner& /*low*/, const Corner& /*high*/) {}
  void rule_used(Rule /*rule*/) {}
  void line_scanned(int /*axis*/, int /*vertex*/, int /*from*/, int /*to*/,
                    const Intervals& /*free*/) {}
  // Returns the interval's trace, which must not be negative. Intervals at the start have trace 0.
  int reached(const Arrival& /*arrival*/) { return 0; }
  void end_reached(int /*trace*/) {}
  // A reachable start lies outside the free intervals of the later line at `vertex`.
  void passage_closed(int /*axis*/, const ExactLocation& /*start*/, int /*vertex*/) {}
};

}  // namespace frechet

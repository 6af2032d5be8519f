// What the decider reports as it works. The decider is a template over its observer. Certificates,
// statistics and pictures derive from Observer and redefine the members that they need; the calls
// of the others compile to nothing.
//
// A *trace* is a number that an observer returns for an event. The decider hands it back with the
// events that this one causes, so the observer can retrace the chain.
#pragma once

#include "kernel/decide/free_space.h"

namespace frechet {

// The stages of a decision. decider.h has the order in which they run.
enum class Stage {
  kEndPoints,
  kBoundingBox,
  kIdentical,
  kGreedy,
  kEqualTime,
  kNegative,
  kLocalRepair,
  kLowestTraversal,
  kComplete,
};
constexpr int kStageCount = 9;

// An answer, and the stage that found it.
struct Decision {
  bool within;
  Stage stage;
};

// The paper's pruning rules, which complete_decider.h applies.
enum class Rule { kI, kII, kIIIa, kIIIb, kIIIc, kIV };
constexpr int kRuleCount = 6;

// How the start of an interval was reached from an interval reached earlier.
struct Arrival {
  int axis;    // of the line arrived on
  int vertex;  // where that line stands
  ExactLocation location;
  int origin_trace;         // of the earlier interval
  ExactLocation departure;  // where the traversal leaves the earlier interval
};

// A forced move of a crossing of the lowest traversal. Nothing is free on its grid line from the
// location `from` until the slot `to`, which is above it on axis 1 and to its left on axis 0.
struct Push {
  int axis;
  int vertex;  // where the line stands
  ExactLocation from;
  int to;
  int cause;  // the trace of the push that led to `from`, or 0 for a side of the diagram
};

struct Observer {
  // Whether the observer builds a proof from what it hears. Local repair is then left out, since it
  // reports its walks and traversals in pieces that overlap.
  static constexpr bool kBuildsProof = false;

  // An observer can switch stages and rules off, and change the budget of the lowest traversal. The
  // end points, Rule I and the complete decider cannot be switched off.
  static constexpr bool allows(Stage /*filter*/) { return true; }
  static constexpr bool allows(Rule /*rule*/) { return true; }
  static constexpr int64_t limit_work(int64_t usual) { return usual; }

  // A positive filter starts at either end, then steps through wholly free boxes, or
  // diagonally through a cell.
  void walk_started(const Corner& /*corner*/) {}
  void walked_to(const Corner& /*corner*/) {}
  // These report a quick proof of "far": an end that is not free, a side of a curve's box that
  // sticks out too far, or a grid line with no free point.
  void end_blocked(const Corner& /*corner*/) {}
  template <int Dim>
  void box_side_blocked(const Curve<Dim>& /*curve*/, int /*axis*/, int /*d*/, BoxSide /*side*/) {}
  void line_blocked(int /*axis*/, int /*vertex*/) {}

  // The lowest traversal starts afresh and moves crossings, until it pushes one off its curve or
  // is complete. A push's trace must be positive.
  void pushes_started() {}
  int pushed(const Push& /*push*/) { return 1; }
  void pushed_off(int /*trace*/) {}
  // The pushes since the latest start were the first to lift the traversal off the one that an
  // earlier decision found, at a larger distance (measure/resuming_decider.h).
  void floor_rose() {}
  template <class Traversal>
  void traversed(const Traversal& /*lowest*/) {}

  // The rest are reported by the complete decider.
  void box_visited(const Corner& /*low*/, const Corner& /*high*/) {}
  void rule_used(Rule /*rule*/) {}
  void line_scanned(int /*axis*/, int /*vertex*/, int /*from*/, int /*to*/,
                    const Intervals& /*free*/) {}
  // Returns the interval's trace, which must not be negative. Intervals at the start have trace 0.
  int reached(const Arrival& /*arrival*/) { return 0; }
  void end_reached(int /*trace*/) {}
  // The way straight across from a reachable `start` is closed: it meets the later grid line at
  // `vertex` outside the free intervals there.
  void passage_closed(int /*axis*/, const ExactLocation& /*start*/, int /*vertex*/) {}
};

}  // namespace frechet

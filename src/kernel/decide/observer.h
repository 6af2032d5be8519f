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
  kComplete,
};
constexpr int kStageCount = 7;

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
  Place place;
  int origin_trace;  // of the earlier interval
  Place departure;   // where the traversal leaves the earlier interval
};

struct Observer {
  // For experiments. Rule I and the complete decider are never asked about.
  static constexpr bool allows(Stage /*filter*/) { return true; }
  static constexpr bool allows(Rule /*rule*/) { return true; }

  // A positive filter starts at either end, then steps through wholly free boxes, or
  // diagonally through a cell.
  void walk_started(const Corner& /*corner*/) {}
  void walked_to(const Corner& /*corner*/) {}
  // Proofs of "far" by a filter: an end that is not free, or a line with no free point.
  void end_blocked(const Corner& /*corner*/) {}
  template <int Dim>
  void box_side_blocked(const Curve<Dim>& /*curve*/, int /*axis*/, int /*d*/, bool /*high*/) {}
  void line_blocked(int /*axis*/, int /*vertex*/) {}

  void box_visited(const Corner& /*low*/, const Corner& /*high*/) {}
  void rule_used(Rule /*rule*/) {}
  void line_scanned(int /*axis*/, int /*vertex*/, int /*from*/, int /*to*/,
                    const Intervals& /*free*/) {}
  // Returns the interval's trace, which must not be negative. Intervals at the start have trace 0.
  int reached(const Arrival& /*arrival*/) { return 0; }
  void end_reached(int /*trace*/) {}
  // A reachable start lies outside the free intervals of the later line at `vertex`.
  void passage_closed(int /*axis*/, const Place& /*start*/, int /*vertex*/) {}
};

}  // namespace frechet

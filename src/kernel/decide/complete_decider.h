// The paper's complete decider: divide and conquer over the free-space diagram, with its pruning
// Rules I to IV. It always reaches an answer, so it is the decider's last stage.
// docs/internals/free_space.md explains the words.
//
// Each grid line that divides a box is scanned once, and its free intervals are shared by all boxes
// along it. The first box to reach an interval marks it, since all that follows in the interval is
// then reachable too. So a box's work is to settle the unmarked intervals on its top and right
// sides. The paper has rules for a side with only one interval, which it calls a simple boundary;
// here they apply to the first and last interval of any side.
//
// It takes O(nm) time at worst and O(n + m) memory, and recurses at most log2(n) + log2(m) + 2
// deep.
#pragma once

#include "kernel/base/interrupt.h"
#include "kernel/decide/free_space.h"
#include "kernel/decide/observer.h"

namespace frechet {

template <int Dim, class AnyObserver>
class CompleteDecider {
 public:
  CompleteDecider(const FreeSpace<Dim>& space, AnyObserver& observer)
      : space_(space), observer_(observer) {}

  // Whether the last corner is reachable from the first. Both must be free.
  bool connects_corners() {
    const Corner end = space_.end();
    Interval start = {ExactLocation::at_vertex(0), 0, 0};
    DiagramBox whole = {
        {0, 0}, end, {{{&start, &start + 1}, {&start, &start + 1}}}, {}, {kUnsettled, kUnsettled}};
    std::array<Intervals, 2> goals;
    for (int axis = 0; axis < 2; ++axis) {
      // Rule IV: of the diagram's own top and right sides, only the corner matters.
      if (observer_.allows(Rule::kIV)) {
        goals[axis].push_back(
            {ExactLocation::at_vertex(end[axis]), vertex_slot(end[axis]), Interval::kUnreached});
      } else {
        scan(axis, end[1 - axis], 0, end[axis], goals[axis]);
      }
      whole.outputs[axis] = Side::of(goals[axis]);
    }
    solve(whole);
    const int trace = std::max(goals[0].back().trace, goals[1].back().trace);
    if (trace != Interval::kUnreached) observer_.end_reached(trace);
    return trace != Interval::kUnreached;
  }

  // The parts of the first curve at which a traversal of the whole second curve can end.
  Intervals reachable_ends(Origin allowed) {
    const Corner end = space_.end();
    Intervals starts;
    if (allowed == Origin::kAnywhere) {
      scan(0, 0, 0, end[0], starts);
    } else if (space_.is_free({0, 0})) {
      starts.push_back({ExactLocation::at_vertex(0), 0, 0});
    }
    return reachable_from(starts, 0, end[1]);
  }

  // Returns the parts of the horizontal grid line `to_line` that are reachable from the intervals
  // `starts` of the lower one `from_line`.
  Intervals reachable_from(Intervals& starts, int from_line, int to_line) {
    const int last = space_.end()[0];
    Intervals ends;
    if (starts.empty()) return ends;
    for (Interval& start : starts) start.trace = 0;
    scan(0, to_line, 0, last, ends);
    DiagramBox strip = {{0, from_line},
                        {last, to_line},
                        {Side::of(starts), {}},
                        {Side::of(ends), {}},
                        {kUnsettled, kSettled}};
    solve(strip);
    keep_reached(ends);
    return ends;
  }

 private:
  // The intervals of a grid line that overlap one side of a box. They are not clipped to that side.
  struct Side {
    Interval* begin = nullptr;
    Interval* end = nullptr;

    static Side of(Intervals& line) { return {line.data(), line.data() + line.size()}; }
    bool empty() const { return begin == end; }
    Interval& front() const { return *begin; }
    Interval& back() const { return end[-1]; }

    void drop_before(int slot) {
      while (!empty() && front().end < slot) ++begin;
    }
    void drop_after(int slot) {
      while (!empty() && back().start.slot > slot) --end;
    }
  };

  static constexpr bool kUnsettled = true;
  static constexpr bool kSettled = false;

  // A box of the diagram. Members are indexed by the axis that they run along: inputs[0] is the
  // bottom side, inputs[1] the left, outputs[0] the top and outputs[1] the right.
  struct DiagramBox {
    Corner low;
    Corner high;
    std::array<Side, 2> inputs;     // reachable intervals
    std::array<Side, 2> outputs;    // free intervals, to be marked if reachable
    std::array<bool, 2> unsettled;  // whether the output is still unknown

    bool has_inputs() const { return !inputs[0].empty() || !inputs[1].empty(); }
  };

  // Marks the reachable outputs of a box. Rule I says that there are none if it has no inputs. The
  // helpers are inlined, so that a box costs one call.
  void solve(DiagramBox& box) {
    observer_.box_visited(box.low, box.high);
    poll_interrupt(32);
    if (!box.has_inputs()) return observer_.rule_used(Rule::kI);
    shrink_to_inputs<0>(box);
    shrink_to_inputs<1>(box);
    if (!is_cell(box)) {
      settle_output<0>(box);
      settle_output<1>(box);
      if (!box.unsettled[0] && !box.unsettled[1]) return;
      shrink_to_outputs<0>(box);
      shrink_to_outputs<1>(box);
      if (!box.has_inputs()) return observer_.rule_used(Rule::kI);
    }
    if (is_cell(box)) {
      propagate_cell<0>(box);
      propagate_cell<1>(box);
    } else if (box.high[1] - box.low[1] > box.high[0] - box.low[0]) {
      split<1>(box);
    } else {
      split<0>(box);
    }
  }

  static bool is_cell(const DiagramBox& box) {
    return box.high[0] - box.low[0] + box.high[1] - box.low[1] == 2;
  }

  // Rule II: with one input empty, nothing before the other's first interval is reachable.
  template <int X>
  void shrink_to_inputs(DiagramBox& box) {
    if (!box.inputs[1 - X].empty() || !observer_.allows(Rule::kII)) return;
    const ExactLocation first = box.inputs[X].front().start;
    Side& output = box.outputs[X];
    output.drop_before(first.slot);
    if (output.empty() || output.front().start.slot > first.slot) {
      observer_.passage_closed(X, first, box.high[1 - X]);
    }
    const int low = std::min(vertex_before(first.slot), box.high[X] - 1);
    if (low <= box.low[X]) return;
    box.low[X] = low;
    observer_.rule_used(Rule::kII);
  }

  // Rule IV, for any box: with one output not needed, nothing after the other's last unsettled
  // interval matters.
  template <int X>
  void shrink_to_outputs(DiagramBox& box) {
    if (box.unsettled[1 - X] || box.outputs[X].empty() || !observer_.allows(Rule::kIV)) return;
    const int last = box.outputs[X].back().end;
    const Interval* end = box.inputs[X].end;
    box.inputs[X].drop_after(last);
    if (box.inputs[X].end != end) {
      observer_.passage_closed(X, box.inputs[X].end->start, box.high[1 - X]);
    }
    const int high = std::max(vertex_after(last), box.low[X] + 1);
    if (high >= box.high[X]) return;
    box.high[X] = high;
    observer_.rule_used(Rule::kIV);
  }

  // Rule III: tries to settle the intervals of one output without splitting the box.
  template <int X>
  [[gnu::always_inline]] void settle_output(DiagramBox& box) {
    if (!box.unsettled[X]) return;
    Side& output = box.outputs[X];
    if (output.empty()) {
      // Rule IIIa: nothing is free.
      if (!observer_.allows(Rule::kIIIa)) return;
      observer_.rule_used(Rule::kIIIa);
    } else {
      if (observer_.allows(Rule::kIIIb) && reach_from_corner<X>(box, output.front())) {
        observer_.rule_used(Rule::kIIIb);
        ++output.begin;
      }
      while (!output.empty() && observer_.allows(Rule::kIIIc) &&
             reach_across<X>(box, output.back())) {
        observer_.rule_used(Rule::kIIIc);
        --output.end;
      }
    }
    box.unsettled[X] = !output.empty();
  }

  // Rule IIIb: the interval is reachable at the corner where the output starts.
  template <int X>
  bool reach_from_corner(const DiagramBox& box, Interval& target) {
    if (target.reached()) return true;
    const Side& side = box.inputs[1 - X];
    if (target.start.slot > vertex_slot(box.low[X]) || side.empty() ||
        side.back().end < vertex_slot(box.high[1 - X])) {
      return false;
    }
    reach<X>(box, target, ExactLocation::at_vertex(box.low[X]), side.back(),
             ExactLocation::at_vertex(box.high[1 - X]));
    return true;
  }

  // Rule IIIc: the interval's first candidate is reachable on the opposite side, and the straight
  // way from there is free.
  template <int X>
  [[gnu::always_inline]] bool reach_across(const DiagramBox& box, Interval& target) {
    if (box.inputs[X].empty() || target.reached()) return false;
    const int near = box.low[1 - X];
    const int far = box.high[1 - X];
    const ExactLocation start = first_candidate<X>(box, target);
    Side opposite = box.inputs[X];
    opposite.drop_after(start.slot);
    if (opposite.empty() || opposite.back().end < start.slot) return false;
    const Interval& origin = opposite.back();
    if (!space_.precedes_end(X, start, target, far) ||
        space_.compare(X, origin.start, Root::kEntry, start, Root::kEntry) > 0 ||
        !space_.precedes_end(X, start, origin, near) ||
        (far - near > 1 && space_.template free_across<Direction::kBackward>(
                               X, start, Root::kEntry, far, near + 1) > near + 1)) {
      return false;
    }
    reach<X>(box, target, start, origin, start);
    return true;
  }

  // The earliest location of an output interval that the box's inputs leave possible.
  template <int X>
  [[gnu::always_inline]] ExactLocation first_candidate(const DiagramBox& box,
                                                       const Interval& target) const {
    const ExactLocation start = clip(target.start, box.low[X]);
    if (!box.inputs[1 - X].empty()) return start;
    return space_.later(X, start, box.inputs[X].front().start);
  }

  static ExactLocation clip(const ExactLocation& start, int vertex) {
    return start.slot < vertex_slot(vertex) ? ExactLocation::at_vertex(vertex) : start;
  }

  // Settles an output of a single cell, as Alt and Godau do. A cell's free space is convex, so an
  // interval is reachable unless getting there would mean going backward.
  template <int X>
  void propagate_cell(const DiagramBox& box) {
    if (box.outputs[X].empty() || box.outputs[X].front().reached()) return;
    Interval& target = box.outputs[X].front();
    const ExactLocation start = first_candidate<X>(box, target);
    if (!space_.precedes_end(X, start, target, box.high[1 - X])) {
      return observer_.passage_closed(X, start, box.high[1 - X]);
    }
    const int from = box.inputs[1 - X].empty() ? X : 1 - X;
    const Interval& origin = box.inputs[from].front();
    reach<X>(box, target, start, origin, clip(origin.start, box.low[from]));
  }

  // Marks `target` as reachable from `start` on, by a way that leaves `origin` at `departure`.
  template <int X>
  void reach(const DiagramBox& box, Interval& target, ExactLocation start, const Interval& origin,
             ExactLocation departure) {
    target.trace = observer_.reached({X, box.high[1 - X], start, origin.trace, departure});
    target.start = start;
  }

  // Halves the box's extent along axis X with a grid line along axis Y, and solves the halves in
  // order.
  template <int X>
  [[gnu::always_inline]] void split(const DiagramBox& box) {
    constexpr int Y = 1 - X;
    const int middle = (box.low[X] + box.high[X]) / 2;
    DiagramBox first = box;
    first.high[X] = middle;
    first.inputs[X].drop_after(vertex_slot(middle));
    first.outputs[X].drop_after(vertex_slot(middle));
    DiagramBox second = box;
    second.low[X] = middle;
    second.inputs[X].drop_before(vertex_slot(middle));
    second.outputs[X].drop_before(vertex_slot(middle));
    poll_interrupt((box.inputs[X].end - box.inputs[X].begin) +
                   (box.outputs[X].end - box.outputs[X].begin));

    // Rules II and IV also tell which part of the dividing line is worth scanning.
    int from = box.low[Y];
    int to = box.high[Y];
    if (first.inputs[X].empty() && first.has_inputs() && observer_.allows(Rule::kII)) {
      from = std::clamp(vertex_before(first.inputs[Y].front().start.slot), from, to - 1);
    }
    bool line_matters = first.has_inputs();
    if (second.outputs[X].empty() && observer_.allows(Rule::kIV) && observer_.allows(Rule::kIIIa)) {
      if (second.outputs[Y].empty()) {
        line_matters = false;
      } else {
        to = std::clamp(vertex_after(second.outputs[Y].back().end), from + 1, to);
      }
    }

    Intervals line;
    if (line_matters) scan(Y, middle, from, to, line);
    first.outputs[Y] = Side::of(line);
    first.unsettled[Y] = line_matters;
    solve(first);
    keep_reached(line);
    second.inputs[Y] = Side::of(line);
    solve(second);
  }

  void scan(int axis, int vertex, int from, int to, Intervals& line) {
    space_.scan(axis, vertex, from, to, line);
    observer_.line_scanned(axis, vertex, from, to, line);
  }

  static void keep_reached(Intervals& line) {
    size_t kept = 0;
    for (const Interval& interval : line) {
      line[kept] = interval;
      kept += static_cast<size_t>(interval.reached());
    }
    while (line.size() > kept) line.pop_back();
  }

  const FreeSpace<Dim>& space_;
  AnyObserver& observer_;
};

}  // namespace frechet

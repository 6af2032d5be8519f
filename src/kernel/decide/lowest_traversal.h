// The lowest traversal of the free space, found by forced moves. docs/internals/algorithm.md has
// the proof, and docs/internals/free_space.md a drawing. A "line" in this file is always a grid
// line of the diagram.
//
// A traversal crosses the line at vertex i of the first curve at some y(i), and the line at vertex
// j of the second at some x(j). Crossings belong to one traversal exactly if each is free, both
// sequences increase, y(i) > j implies x(j) <= i, and x(j) < i implies y(i) >= j. Every y starts at
// the bottom and every x at the right. A broken rule is repaired only by moving a y up, or an x to
// the left, to the next free location. No traversal lies below those, so either all rules come to
// be kept, or a crossing is pushed off its curve and there is no traversal.
//
// O(n + m) memory. A sweep takes O(n + m) time, and real curves need few.
#pragma once

#include <climits>
#include <utility>

#include "kernel/base/interrupt.h"
#include "kernel/decide/observer.h"
#include "kernel/decide/work_budget.h"

namespace frechet {

// Whether a sweep may leap over lines where the way is plainly free. That is faster, but then only
// the crossings of the first and the last line are sure to be the lowest.
enum class Pace { kLeaps, kEveryLine };

enum class Progress { kReached, kBlocked, kOutOfWork };

template <int Dim, class AnyObserver>
class LowestTraversal {
 public:
  LowestTraversal(const FreeSpace<Dim>& space, AnyObserver& observer, WorkBudget& budget,
                  Pace pace = Pace::kLeaps)
      : space_(space), observer_(observer), budget_(budget), pace_(pace) {}

  // Begins a new traversal at a corner, which must be free for Origin::kCorner. The second curve is
  // taken to end at the vertex `top`.
  void start(const Corner& corner, Origin origin, int top = INT_MAX) {
    origin_ = origin;
    latest_start_ = origin == Origin::kCorner ? corner[1] : INT_MAX;
    top_ = std::min(top, space_.end()[1]);
    first_line_ = {corner[1], corner[0]};
    for (auto& crossings : crossings_) crossings.clear();
    for (auto& demands : demands_) demands.clear();
    demands_[kUp].push_back({corner[0], {ExactLocation::at_vertex(corner[1]), 0}});
    observer_.pushes_started();
  }

  // Finds the lowest traversal as far as a vertical line, which it must cross at or above the
  // vertex `least`. A line that an earlier call has passed is raised, and the rest follow. After
  // any result but kReached, only start() is allowed.
  Progress extend(int line, int least = 0) {
    Demands& demands = demands_[kUp];
    const int known = this->line();
    if (known >= first_line_[kUp] && line > known) {
      demands.push_back({known + 1, {y(known), last_trace_}});
    }
    if (least > 0) {
      demands.push_back({line, {ExactLocation::at_vertex(least), 0}});
      // Demands are served from the back.
      std::swap(demands.front(), demands.back());
    }
    add_lines<kUp>(line);
    return settle();
  }

  // Finds the lowest traversal of a closed first curve that starts between two vertices of the
  // second, and ends one lap above its start. The second curve must repeat itself every `lap`
  // segments, up to the latest end. Either end pushes the other, like any two crossings.
  Progress go_round(int earliest_start, int latest_start, int lap) {
    start({0, earliest_start}, Origin::kAnywhere, latest_start + lap);
    latest_start_ = latest_start;
    const auto moved = [](const ExactLocation& location, int segments) {
      return ExactLocation{location.slot + vertex_slot(segments), location.center};
    };
    Progress progress = extend(space_.end()[0]);
    for (; progress == Progress::kReached; progress = settle()) {
      if (y(0).slot > vertex_slot(latest_start)) {
        observer_.pushed_off(first_trace_);
        return Progress::kBlocked;
      }
      // Only one demand is made at a time. Competing demands are compared by slot alone, and this
      // one must be met exactly.
      if (is_beyond<kUp>(moved(y(0), lap), y(line()))) {
        demands_[kUp].push_back({line(), {moved(y(0), lap), first_trace_}});
      } else if (is_beyond<kUp>(y(line()), moved(y(0), lap))) {
        demands_[kUp].push_back({0, {moved(y(line()), -lap), last_trace_}});
      } else {
        break;
      }
    }
    return progress;
  }

  // The last line that was reached.
  int line() const { return last_line<kUp>(); }
  // Where the traversal crosses a vertical line. It is a vertex or an entry.
  const ExactLocation& y(int line) const { return crossing<kUp>(line); }
  // Where it crosses a horizontal line, which it must go above. It is a vertex or an exit.
  const ExactLocation& x(int line) const { return crossing<kLeft>(line); }

  // Calls visit(axis, line, location) for each crossing in order, with the axis that it lies along.
  template <class Visit>
  void for_each_crossing(const Visit& visit) const {
    int j = lowest_line();
    for (int i = first_line_[kUp]; i <= line(); ++i) {
      for (; vertex_slot(j) < y(i).slot || (j <= last_line<kLeft>() && x(j).slot < vertex_slot(i));
           ++j) {
        visit(0, j, x(j));
      }
      visit(1, i, y(i));
      poll_interrupt(2);
    }
  }

 private:
  // Members are indexed by the axis along which their crossings move.
  static constexpr int kLeft = 0;
  static constexpr int kUp = 1;
  template <int Axis>
  static constexpr int kStep = Axis == kUp ? 1 : -1;
  template <int Axis>
  static constexpr Root kRoot = Axis == kUp ? Root::kEntry : Root::kExit;
  static constexpr int kBeforeAll = 4 * kMaxVertices;
  static constexpr int kNoTraversal = -1;
  static constexpr int kShortestLeap = 8;
  static constexpr int kShortestPause = 3;
  static constexpr int kLongestPause = 96;

  // Where a push ends.
  enum class PushEnd { kFree, kOffCurve };

  struct Crossing {
    ExactLocation location;
    int trace;  // of the push that put it there
  };
  // A broken rule that is still to be repaired: the crossing of `line` must move at least as far as
  // `least`. Demands are kept as a stack, so the last is served next.
  struct Demand {
    int line;
    Crossing least;
  };
  using Demands = boost::container::small_vector<Demand, 128>;

  template <int Axis>
  ExactLocation& crossing(int line) {
    return crossings_[Axis][line - first_line_[Axis]];
  }
  template <int Axis>
  const ExactLocation& crossing(int line) const {
    return crossings_[Axis][line - first_line_[Axis]];
  }

  // The lines below where the traversal starts are not crossed.
  int lowest_line() const {
    return origin_ == Origin::kCorner ? first_line_[kLeft] : vertex_after(y(first_line_[kUp]).slot);
  }

  template <int Axis>
  bool is_beyond(const ExactLocation& location, const ExactLocation& other) const {
    return kStep<Axis> * space_.compare(Axis, location, kRoot<Axis>, other, kRoot<Axis>) > 0;
  }

  template <int Axis>
  int last_line() const {
    return first_line_[Axis] + static_cast<int>(crossings_[Axis].size()) - 1;
  }

  // Adds the lines up to `last`. Their crossings start before every real location, so that any
  // demand moves them.
  template <int Axis>
  void add_lines(int last) {
    if (last <= last_line<Axis>()) return;
    poll_interrupt(last - last_line<Axis>());
    auto& crossings = crossings_[Axis];
    const size_t known = crossings.size();
    crossings.resize(last - first_line_[Axis] + 1, boost::container::default_init);
    std::fill(crossings.data() + known, crossings.data() + crossings.size(),
              ExactLocation{-kStep<Axis> * kBeforeAll, 0});
  }

  // Sweeps over the two axes in turn, until no rule is broken or the search has to end.
  Progress settle() {
    while (budget_.left >= 0) {
      if (!sweep<kUp>()) return Progress::kBlocked;
      if (demands_[kLeft].empty()) return Progress::kReached;
      if (!sweep<kLeft>()) return Progress::kBlocked;
      if (demands_[kUp].empty()) return Progress::kReached;
    }
    return Progress::kOutOfWork;
  }

  // Serves the demands of one axis, forward over the vertical lines or backward over the horizontal
  // ones. Each moves its crossing and those that follow, until one is far enough already. Returns
  // false if there is no traversal.
  template <int Axis>
  bool sweep() {
    constexpr int kSign = kStep<Axis>;
    const int end = Axis == kUp ? line() : lowest_line();
    int demanded = -kSign * INT_MAX;
    Demands& demands = demands_[Axis];
    while (!demands.empty() && kSign * demands.back().line <= kSign * end) {
      Crossing at = demands.back().least;
      int pause = kShortestPause;
      int until_leap = pace_ == Pace::kLeaps ? 1 : INT_MAX;
      for (int line = demands.back().line; kSign * line <= kSign * end; line += kSign) {
        keep_demands<Axis>(meet_demands<Axis>(line, at));
        if (!is_beyond<Axis>(at.location, crossing<Axis>(line))) break;
        ExactLocation next = at.location;
        const bool found = find_free<Axis>(line, next);
        record_push<Axis>(line, at, next, found ? PushEnd::kFree : PushEnd::kOffCurve);
        if (!found && (Axis == kUp || line >= latest_start_)) return false;
        if (!found) {
          // The line cannot be crossed, so the traversal starts above it.
          demands_[kUp].push_back({first_line_[kUp], {ExactLocation::at_vertex(line), at.trace}});
          demands.clear();
          return true;
        }
        crossing<Axis>(line) = at.location;
        if (Axis == kUp && line == 0) first_trace_ = at.trace;
        if (Axis == kUp && line == end) last_trace_ = at.trace;
        demand_of_other_axis<Axis>(line, at, demanded);
        if (--until_leap > 0) continue;
        const int before = line;
        if (!leap_on<Axis>(line, end, at)) return false;
        // Where leaps keep failing, they are tried less often.
        until_leap = pause = line == before ? std::min(2 * pause, kLongestPause) : kShortestPause;
      }
    }
    demands.clear();
    return true;
  }

  // Leaps for as long as that works. The length doubles after each leap that works at the first
  // try. Returns false if there is no traversal.
  template <int Axis>
  bool leap_on(int& line, int end, Crossing& at) {
    bool retried = false;
    for (int length = kShortestLeap;
         (length = std::min(length, kStep<Axis> * (end - line))) >= kShortestLeap;) {
      const int allowed = leap<Axis>(line, length, at, retried);
      if (allowed == kNoTraversal) return false;
      if (allowed < length) {
        length = allowed;
        retried = true;
        continue;
      }
      line += kStep<Axis> * length;
      if (!(crossing<Axis>(line) == at.location)) break;
      length *= std::exchange(retried, false) ? 1 : 2;
    }
    return true;
  }

  // Moves `at` as far as the demands up to a line ask. Returns how many demands are left.
  template <int Axis>
  [[gnu::always_inline]] size_t meet_demands(int line, Crossing& at) const {
    const Demands& demands = demands_[Axis];
    size_t left = demands.size();
    for (; left > 0 && kStep<Axis> * demands[left - 1].line <= kStep<Axis> * line; --left) {
      const Crossing& least = demands[left - 1].least;
      if (kStep<Axis> * least.location.slot > kStep<Axis> * at.location.slot) at = least;
    }
    return left;
  }

  // Unlike resize(), which GCC calls out of line, this compiles to a store.
  template <int Axis>
  void keep_demands(size_t count) {
    while (demands_[Axis].size() > count) demands_[Axis].pop_back();
  }

  // Enforces the rule that ties y to x, by a demand on the nearest line of the other axis that the
  // crossing has passed. The lines behind that one follow, because crossings are kept in order.
  template <int Axis>
  [[gnu::always_inline]] void demand_of_other_axis(int line, const Crossing& at, int& demanded) {
    const int slot = at.location.slot;
    const int passed = Axis == kUp ? (slot - 1) >> 1 : (slot >> 1) + 1;
    if (kStep<Axis> * passed <= kStep<Axis> * demanded) return;
    demanded = passed;
    if (Axis == kUp) {
      if (passed < lowest_line()) return forget_lines_below_start();
      add_lines<kLeft>(passed);
      if (x(passed).slot <= vertex_slot(line)) return;
    } else if (passed > this->line() || y(passed).slot >= vertex_slot(line)) {
      return;
    }
    demands_[1 - Axis].push_back({passed, {ExactLocation::at_vertex(line), at.trace}});
  }

  void forget_lines_below_start() {
    if (last_line<kLeft>() >= lowest_line()) return;
    first_line_[kLeft] = lowest_line();
    crossings_[kLeft].clear();
  }

  // Moves a location to the next free one on a line. Returns false if there is none.
  template <int Axis>
  [[gnu::always_inline]] bool find_free(int line, ExactLocation& location) {
    const int from = location.slot;
    const bool found =
        space_.template move_to_free<Axis>(line, Axis == kUp ? top_ : first_line_[kUp], location);
    spend(1 + std::abs(location.slot - from) / (2 * kFanout));
    return found;
  }

  template <int Axis>
  void record_push(int line, Crossing& at, const ExactLocation& next, PushEnd push_end) {
    if (push_end == PushEnd::kFree && next == at.location) return;
    at = {next, observer_.pushed({Axis, line, at.location, next.slot, at.trace})};
    if (push_end == PushEnd::kOffCurve) observer_.pushed_off(at.trace);
  }

  void spend(int work) {
    budget_.left -= work;
    poll_interrupt(8 * work);
  }

  // Tries to go from `line` to the line `length` further in one step. That works if the way is
  // surely free: along this line, and then straight across. `at` then becomes the forced crossing
  // of the far line. The crossings in between are not forced, but they keep all rules and push no
  // other.
  //
  // Returns `length`, a shorter length to try, or kNoTraversal.
  template <int Axis>
  int leap(int line, int length, Crossing& at, bool retried) {
    constexpr int kSign = kStep<Axis>;
    const int target = line + kSign * length;
    Crossing landing = at;
    const size_t demands_left = meet_demands<Axis>(target, landing);
    ExactLocation next = landing.location;
    spend(2 + length / kFanout);
    if (!find_free<Axis>(target, next)) {
      if (Axis == kLeft && target < latest_start_) return length / 2;
      record_push<Axis>(target, landing, next, PushEnd::kOffCurve);
      return kNoTraversal;
    }
    const int first =
        Axis == kUp ? vertex_after(at.location.slot) : vertex_before(at.location.slot);
    const int ahead = Axis == kUp ? vertex_after(next.slot) : vertex_before(next.slot);
    if (!(next == at.location) &&
        !space_.template is_free_along<Axis>(
            line, is_segment(at.location.slot) ? first - kSign : first, ahead)) {
      return length / 2;
    }
    const int free_since = space_.template free_across<backward_if(Axis == kUp)>(
        Axis, next, kRoot<Axis>, target, line + kSign);
    // The vertex in the way pushes further, so it is the one to land on.
    if (free_since != line + kSign)
      return std::min(retried ? length / 2 : length, kSign * (free_since - line) - 1);

    record_push<Axis>(target, landing, next, PushEnd::kFree);
    keep_demands<Axis>(demands_left);
    if (Axis == kUp && target == this->line() && is_beyond<kUp>(next, y(target)))
      last_trace_ = landing.trace;
    move_all<Axis>(line + kSign, target, next);
    const int last = ahead - kSign;
    if (Axis == kUp) add_lines<kLeft>(last);
    move_all<1 - Axis>(last, first, ExactLocation::at_vertex(line));
    at = landing;
    return length;
  }

  // Moves the crossings of the lines from `near` to `far`, in the direction of travel, to a
  // location, unless they are beyond it.
  template <int Axis>
  void move_all(int near, int far, const ExactLocation& to) {
    constexpr int kSign = kStep<Axis>;
    if (kSign * near > kSign * far) return;
    ExactLocation* first = &crossing<Axis>(std::min(near, far));
    ExactLocation* end = first + std::abs(far - near) + 1;
    if (!is_beyond<Axis>(to, crossing<Axis>(far))) {
      ExactLocation* middle = std::partition_point(first, end, [&](const ExactLocation& old) {
        return is_beyond<Axis>(to, old) == (Axis == kUp);
      });
      (Axis == kUp ? end : first) = middle;
    }
    std::fill(first, end, to);
  }

  const FreeSpace<Dim>& space_;
  AnyObserver& observer_;
  WorkBudget& budget_;
  Pace pace_;
  Origin origin_ = Origin::kCorner;
  int latest_start_ = 0;  // a vertex of the second curve
  int top_ = 0;
  Corner first_line_{};
  int first_trace_ = 0;  // of the crossing of line 0
  int last_trace_ = 0;   // of the last line's crossing
  std::array<boost::container::small_vector<ExactLocation, 512>, 2> crossings_;
  std::array<Demands, 2> demands_;
};

}  // namespace frechet

// The lowest traversal of the free space, found by forced moves. docs/algorithm.md has the proof.
//
// A traversal crosses the line at vertex i of the first curve at some y(i), and the line at vertex
// j of the second at some x(j). Crossings belong to one traversal exactly if each is free, both
// sequences increase, y(i) > j implies x(j) <= i, and x(j) < i implies y(i) >= j. Every y starts
// at the bottom and every x at the right. A broken rule is repaired only by moving a y up, or an x
// to the left, to the next free place. No traversal lies below those, so either all rules come to
// hold, or a crossing is pushed off its curve and there is no traversal.
//
// O(n + m) memory. A sweep takes O(n + m) time, and real curves need few.
#pragma once

#include <climits>
#include <utility>

#include "kernel/base/interrupt.h"
#include "kernel/decide/observer.h"

namespace frechet {

// With leaps, only the first and the last line's crossings are sure to be the lowest.
enum class Pace { kLeaps, kEveryLine };

enum class Progress { kReached, kBlocked, kOutOfWork };

// What the lowest traversal may do before the paper's decider takes over. It is counted in
// crossings, never in time, so that no result depends on the machine.
struct WorkBudget {
  int64_t left = INT64_MAX;

  // Ample for real curves, and a small part of the paper's worst case.
  static WorkBudget for_diagram(const Corner& end) {
    return {64 * (int64_t{end[0]} + end[1]) + int64_t{end[0]} * end[1] / 16};
  }
};

template <int Dim, class Watcher>
class LowestTraversal {
 public:
  LowestTraversal(const FreeSpace<Dim>& space, Watcher& observer, WorkBudget& budget,
                  Pace pace = Pace::kLeaps)
      : space_(space), observer_(observer), budget_(budget), pace_(pace) {}

  // Forgets any earlier traversal. A kCorner must be free. The second curve ends at vertex `top`.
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

  // Finds the lowest traversal as far as a line, crossing it at or above a vertex. The line must
  // not precede the last one. After anything but kReached, only start() is allowed.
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
    const auto moved = [](const ExactLocation& place, int segments) {
      return ExactLocation{place.slot + vertex_slot(segments), place.center};
    };
    Progress progress = extend(space_.end()[0]);
    for (; progress == Progress::kReached; progress = settle()) {
      if (y(0).slot > vertex_slot(latest_start)) {
        observer_.pushed_off(first_trace_);
        return Progress::kBlocked;
      }
      // Each is the only demand, so that it is met exactly and not just to the slot.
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
  // A vertex or an entry.
  const ExactLocation& y(int line) const { return crossing<kUp>(line); }
  // A vertex or an exit. Requires that the traversal goes above the line.
  const ExactLocation& x(int line) const { return crossing<kLeft>(line); }

  // Calls visit(axis, line, place) for each crossing in order, with the axis that it lies along.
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

  struct Crossing {
    ExactLocation place;
    int trace;  // of the push that put it there
  };
  // The crossing of a line must be at least this far. The next to be served is the last.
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
  bool is_beyond(const ExactLocation& place, const ExactLocation& other) const {
    return kStep<Axis> * space_.compare(Axis, place, kRoot<Axis>, other, kRoot<Axis>) > 0;
  }

  template <int Axis>
  int last_line() const {
    return first_line_[Axis] + static_cast<int>(crossings_[Axis].size()) - 1;
  }

  // New crossings lie before every place.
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

  Progress settle() {
    while (budget_.left >= 0) {
      if (!sweep<kUp>()) return Progress::kBlocked;
      if (demands_[kLeft].empty()) return Progress::kReached;
      if (!sweep<kLeft>()) return Progress::kBlocked;
      if (demands_[kUp].empty()) return Progress::kReached;
    }
    return Progress::kOutOfWork;
  }

  // Serves the demands in the direction of travel. Each moves its crossing and those that follow,
  // until one is far enough already.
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
        demands.resize(meet_demands<Axis>(line, at), boost::container::default_init);
        if (!is_beyond<Axis>(at.place, crossing<Axis>(line))) break;
        ExactLocation next = at.place;
        const bool placed = find_free<Axis>(line, next);
        record_push<Axis>(line, at, next, placed);
        if (!placed && (Axis == kUp || line >= latest_start_)) return false;
        if (!placed) {
          // The line cannot be crossed, so the traversal starts above it.
          demands_[kUp].push_back({first_line_[kUp], {ExactLocation::at_vertex(line), at.trace}});
          demands.clear();
          return true;
        }
        crossing<Axis>(line) = at.place;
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

  // Leaps for as long as that works, ever further while it does at the first try.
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
      if (!(crossing<Axis>(line) == at.place)) break;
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
      if (kStep<Axis> * least.place.slot > kStep<Axis> * at.place.slot) at = least;
    }
    return left;
  }

  // The third rule, for the nearest line that the crossing has passed. The rest follow from order.
  template <int Axis>
  [[gnu::always_inline]] void demand_of_other_axis(int line, const Crossing& at, int& demanded) {
    const int slot = at.place.slot;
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

  // Moves a place to the next free one of a line. False if there is none.
  template <int Axis>
  [[gnu::always_inline]] bool find_free(int line, ExactLocation& place) {
    const int from = place.slot;
    const bool found =
        space_.template move_to_free<Axis>(line, Axis == kUp ? top_ : first_line_[kUp], place);
    spend(1 + std::abs(place.slot - from) / (2 * kFanout));
    return found;
  }

  template <int Axis>
  void record_push(int line, Crossing& at, const ExactLocation& next, bool placed) {
    if (placed && next == at.place) return;
    at = {next, observer_.pushed({Axis, line, at.place, next.slot, at.trace})};
    if (!placed) observer_.pushed_off(at.trace);
  }

  void spend(int work) {
    budget_.left -= work;
    poll_interrupt(8 * work);
  }

  // Skips the lines between `line` and the one `length` further, whose forced crossing `at`
  // becomes, if the way there is surely free: along this line, and then straight across. The
  // crossings on that way are not forced, but they keep all rules and push no other.
  //
  // Returns `length`, a shorter length to try, or kNoTraversal.
  template <int Axis>
  int leap(int line, int length, Crossing& at, bool retried) {
    constexpr int kSign = kStep<Axis>;
    const int target = line + kSign * length;
    Crossing landing = at;
    const size_t demands_left = meet_demands<Axis>(target, landing);
    ExactLocation next = landing.place;
    spend(2 + length / kFanout);
    if (!find_free<Axis>(target, next)) {
      if (Axis == kLeft && target < latest_start_) return length / 2;
      record_push<Axis>(target, landing, next, false);
      return kNoTraversal;
    }
    const int first = Axis == kUp ? vertex_after(at.place.slot) : vertex_before(at.place.slot);
    const int ahead = Axis == kUp ? vertex_after(next.slot) : vertex_before(next.slot);
    if (!(next == at.place) &&
        !space_.template is_free_along<Axis>(
            line, is_segment(at.place.slot) ? first - kSign : first, ahead)) {
      return length / 2;
    }
    const int free_since =
        space_.template free_across<Axis == kUp>(Axis, next, kRoot<Axis>, target, line + kSign);
    // The vertex in the way pushes further, so it is the one to land on.
    if (free_since != line + kSign)
      return std::min(retried ? length / 2 : length, kSign * (free_since - line) - 1);

    record_push<Axis>(target, landing, next, true);
    demands_[Axis].resize(demands_left, boost::container::default_init);
    if (Axis == kUp && target == this->line() && is_beyond<kUp>(next, y(target)))
      last_trace_ = landing.trace;
    move_all<Axis>(line + kSign, target, next);
    const int last = ahead - kSign;
    if (Axis == kUp) add_lines<kLeft>(last);
    move_all<1 - Axis>(last, first, ExactLocation::at_vertex(line));
    at = landing;
    return length;
  }

  // Moves the crossings of the lines from `near` to `far`, in the direction of travel, to a place,
  // unless they are beyond it.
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
  Watcher& observer_;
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

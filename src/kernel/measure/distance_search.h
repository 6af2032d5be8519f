// The search for the smallest double at which a decider says yes.
//
// Alt and Godau search among all critical values. This search tries only those that failed
// decisions suggest (dead_ends.h), and bisects in every third round. Only decisions move the
// bounds, so a poor guess costs time but cannot change the answer.
#pragma once

#include "kernel/base/double_search.h"
#include "kernel/base/margins.h"
#include "kernel/measure/dead_ends.h"

namespace frechet {

// The answer is always above `failed_`, and at most `passed_`.
template <int Dim, class Decide>
class DistanceSearch {
 public:
  // Asks decide(space, observer), which reports its pushes on the given axes.
  DistanceSearch(const Curve<Dim>& a, const Curve<Dim>& b, Decide decide,
                 PushAxes axes = PushAxes::kAsGiven)
      : a_(a),
        b_(b),
        decide_(decide),
        passed_(std::sqrt(squared_span(a.box(), b.box())) * (1 + kDistanceSearchMargin) +
                kLengthUnderflowError),
        dead_ends_{{{a, b, axes}, {a, b, axes}}} {}

  // Lowers the upper bound to a distance that is known to pass.
  void limit_to(double distance) { passed_ = std::min(passed_, distance); }

  // Whether a proven lower bound is the answer.
  bool attains(double lower_bound) { return lower_bound > failed_ && try_distance(lower_bound); }

  // Returns the answer. attains() must have been called, and must have returned false every time.
  double finish() {
    for (int round = 1; next_up(failed_) < passed_; ++round) {
      const Suspect first = round % 3 == 2 ? Suspect::kLongPush : Suspect::kLatest;
      const double guess =
          round % 3 == 0 ? kInfinity : dead_ends_[latest_].guess(failed_, passed_, first).distance;
      if (guess == kInfinity && round % 3 != 0) dead_ends_[1 - latest_].remember_more();
      if (guess == kInfinity || (failed_ > 0 && guess > longest_jump_ * failed_)) {
        if (!try_distance(midpoint())) longest_jump_ *= longest_jump_;
      } else if (try_distance(guess) && next_up(failed_) < passed_) {
        try_distance(next_down(passed_));
      }
    }
    return passed_;
  }

 private:
  bool try_distance(double distance) {
    DeadEnds<Dim>& observer = dead_ends_[1 - latest_];
    observer.clear();
    if (failed_ > 0) observer.skip_filters();
    const FreeSpace<Dim> space(a_, b_, distance);
    if (decide_(space, observer)) {
      passed_ = distance;
      return true;
    }
    failed_ = distance;
    latest_ = 1 - latest_;
    return false;
  }

  // Chooses a distance to try without a guess. It halves the doubles between the bounds, but goes
  // no further above the lower bound than `longest_jump_` allows.
  double midpoint() const {
    if (failed_ == 0) return std::max(passed_ / 256, next_up(0));
    const double middle = with_rank(rank_of(failed_) + (rank_of(passed_) - rank_of(failed_)) / 2);
    return std::clamp(failed_ * longest_jump_, next_up(failed_), middle);
  }

  const Curve<Dim>& a_;
  const Curve<Dim>& b_;
  Decide decide_;
  double failed_ = -1;
  double passed_;
  // The largest factor by which a try may exceed `failed_`. The answer is seldom far above the
  // lower bound, and squaring this factor after each failed bisection soon reaches one that is.
  double longest_jump_ = 1.0625;
  // The observer of the latest failed decision, and one for the next decision.
  std::array<DeadEnds<Dim>, 2> dead_ends_;
  int latest_ = 0;
};

}  // namespace frechet

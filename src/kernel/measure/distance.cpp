// The distance, as the smallest double at which the decider says yes.
#include "kernel/measure/distance.h"

#include <utility>

#include "kernel/decide/decider.h"
#include "kernel/measure/dead_ends.h"
#include "kernel/measure/lower_bounds.h"

namespace frechet {
namespace {

// Jumps between the critical values that failed decisions suggest. Only decisions move the bounds,
// so a poor guess costs time but cannot change the answer; bisection in between bounds that time.
template <int Dim>
class DistanceSearch {
 public:
  // Compares all of `a`, or its best part.
  DistanceSearch(const Curve<Dim>& a, const Curve<Dim>& b, bool any_part)
      : a_(a),
        b_(b),
        any_part_(any_part),
        passed_(std::sqrt(squared_span(a.box(), b.box())) * (1 + 0x1p-40) + 0x1p-400),
        dead_ends_{{{a, b, any_part}, {a, b, any_part}}} {}

  // Whether a proven lower bound is the answer.
  bool attains(double lower_bound) { return lower_bound > failed_ && probe(lower_bound); }

  // Requires an earlier call of attains(), and that all such calls failed.
  double finish() {
    for (int round = 1; next_up(failed_) < passed_; ++round) {
      const double guess =
          round % 3 == 0 ? kInfinity
                         : dead_ends_[latest_].guess(failed_, passed_, round % 3 == 2).distance;
      if (guess == kInfinity && round % 3 != 0) dead_ends_[1 - latest_].remember_more();
      if (guess == kInfinity || (failed_ > 0 && guess > longest_jump_ * failed_)) {
        if (!probe(midpoint())) longest_jump_ *= longest_jump_;
      } else if (probe(guess) && next_up(failed_) < passed_) {
        probe(next_down(passed_));
      }
    }
    return passed_;
  }

 private:
  bool probe(double distance) {
    DeadEnds<Dim>& observer = dead_ends_[1 - latest_];
    observer.clear();
    if (failed_ > 0) observer.skip_filters();
    const FreeSpace<Dim> space(a_, b_, distance);
    if (any_part_ ? decide_contains(space, observer) : decide(space, observer).within) {
      passed_ = distance;
      return true;
    }
    failed_ = distance;
    latest_ = 1 - latest_;
    return false;
  }

  double midpoint() const {
    if (failed_ == 0) return std::max(passed_ * 0x1p-8, next_up(0));
    const double middle = with_rank(rank_of(failed_) + (rank_of(passed_) - rank_of(failed_)) / 2);
    return std::clamp(failed_ * longest_jump_, next_up(failed_), middle);
  }

  const Curve<Dim>& a_;
  const Curve<Dim>& b_;
  bool any_part_;
  double failed_ = -1;
  double passed_;
  // The answer is seldom far above the lower bound. Squaring this soon covers any that is.
  double longest_jump_ = 1.0625;
  // The observer of the latest failed decision, and one for the next decision.
  std::array<DeadEnds<Dim>, 2> dead_ends_;
  int latest_ = 0;
};

// Raises `bound` by the vertices of `from` that stick out of the box of `to` by more.
template <int Dim>
double raise_by_box_sides(const Curve<Dim>& from, const Curve<Dim>& to, double bound) {
  FarthestVertex<Dim> farthest(from, to, bound);
  for (int d = 0; d < Dim; ++d) {
    if (to.box().low[d] > from.box().low[d]) farthest.try_vertex(from.extreme_vertex(d, false));
    if (to.box().high[d] < from.box().high[d]) farthest.try_vertex(from.extreme_vertex(d, true));
  }
  return farthest.distance();
}

template <int Dim>
double raise_by_all_vertices(const Curve<Dim>& from, const Curve<Dim>& to, double bound) {
  FarthestVertex<Dim> farthest(from, to, bound);
  farthest.try_all();
  return farthest.distance();
}

}  // namespace

template <int Dim>
double distance(const Curve<Dim>& a, const Curve<Dim>& b) {
  DistanceSearch<Dim> search(a, b, false);
  double bound =
      std::max(point_distance<Dim>(a.front(), b.front()), point_distance<Dim>(a.back(), b.back()));
  if (bound == 0 && search.attains(0)) return 0;
  bound = raise_by_box_sides(b, a, raise_by_box_sides(a, b, bound));
  bound = raise_by_all_vertices(b, a, raise_by_all_vertices(a, b, bound));
  return search.attains(bound) ? bound : search.finish();
}

template <int Dim>
double subcurve_distance(const Curve<Dim>& track, const Curve<Dim>& route) {
  DistanceSearch<Dim> search(track, route, true);
  const double bound = raise_by_all_vertices(route, track, 0);
  return search.attains(bound) ? bound : search.finish();
}

template <int Dim>
std::optional<Leash> bottleneck(const Curve<Dim>& a, const Curve<Dim>& b, double distance) {
  if (point_distance<Dim>(a.front(), b.front()) == distance) return Leash();
  if (point_distance<Dim>(a.back(), b.back()) == distance) {
    return Leash{{{a.size() - 1, 0}, {b.size() - 1, 0}}};
  }
  DeadEnds<Dim> observer(a, b, false);
  observer.skip_filters();
  decide(FreeSpace<Dim>(a, b, next_down(distance)), observer);
  const Opening opening = observer.guess(distance * (1 - 0x1p-48), distance * (1 + 0x1p-48));
  if (opening.distance == kInfinity) return std::nullopt;
  Leash leash;
  leash[opening.axis] = Location::on_segment(opening.segment, opening.fraction);
  leash[1 - opening.axis] = {opening.vertex, 0};
  return leash;
}

template std::optional<Leash> bottleneck(const Curve<2>&, const Curve<2>&, double);
template std::optional<Leash> bottleneck(const Curve<3>&, const Curve<3>&, double);
template double distance(const Curve<2>&, const Curve<2>&);
template double distance(const Curve<3>&, const Curve<3>&);
template double subcurve_distance(const Curve<2>&, const Curve<2>&);
template double subcurve_distance(const Curve<3>&, const Curve<3>&);

}  // namespace frechet

// The cheapest placing is a sum of square roots, minimized under an order, so it is approximated:
//
// 1. windows.h finds where each point can be, if as many as possible are placed.
// 2. offers.h rounds each point's cost in its window down to a step function.
// 3. A dynamic programme (staircase.h) finds the best placing at those costs, exactly. Its cost is
//    a lower bound on the true least cost.
// 4. settle.h moves the places to the cheapest ones nearby.
//
// Most of a point's offers would be very near it or very far, and make no difference. So the first
// round is coarse there. Its result stands if no point has used a coarse offer far away, and if the
// true cost is within kOfferRatio of the lower bound. If not, a finer round follows. A round
// with nothing coarse meets the guarantee by itself. A small input can afford one more, with
// shorter offers throughout, which nearly always finds the least cost.
//
// The share of the length ties the first place to the last, but still splits into costs of single
// points. When as many points as possible are placed, a place is the first exactly if it is before
// the windows of all earlier points, since one of those could otherwise be added. There, a point is
// credited with the share of the length up to its place. The last is charged in the same way.
#include "kernel/locate/locate.h"

#include "kernel/locate/offers.h"
#include "kernel/locate/settle.h"
#include "kernel/locate/staircase.h"
#include "kernel/locate/windows.h"

namespace frechet {
namespace {

// In the first round, a point's distances are capped at this many times the sum of its least
// distance, the step to its farther neighbour, and the typical values of both.
constexpr double kFirstCap = 3;
// Each further round multiplies the caps by this, and lifts those that were reached.
constexpr double kCapGrowth = 8;
constexpr int kCoarseRounds = 3;
// If more than one cap in this many was reached, others would follow in each round, so all go.
constexpr size_t kCapsPerReached = 100;
// In coarse rounds, offers may be too low by this share of the typical step between points. That is
// little beside the share of the length, which any step adds to the cost.
constexpr double kGrainOfStep = kLengthShare / 5;
// A placing that is not known to be this near the least cost gets a last round with finer offers,
// if the round before had so few that this takes only milliseconds.
constexpr double kNearlyLeast = 1.001;
constexpr size_t kFewOffers = 10'000;
constexpr double kRefinement = 8;

double median_of_positive(std::vector<double> values) {
  values.erase(std::remove(values.begin(), values.end(), 0.0), values.end());
  if (values.empty()) return 0;
  const auto middle = values.begin() + static_cast<ptrdiff_t>((values.size() - 1) / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

template <int Dim>
class PlacingSearch {
 public:
  PlacingSearch(const Ruler<Dim>& ruler, const std::vector<Point<Dim>>& points, double radius,
                size_t remembered_choices)
      : ruler_(ruler), points_(points), radius_(radius), remembered_choices_(remembered_choices) {
    list_candidates();
    choose_detail();
  }

  std::vector<Placed> run() {
    if (candidates_.empty()) return {};
    Round latest = run_round();
    for (int round = 1; round <= kCoarseRounds; ++round) {
      const bool lifted = lift_reached_caps(latest.placing);
      if (!lifted && is_within(kOfferRatio, latest)) break;
      if (!lifted || round == kCoarseRounds) {
        round = kCoarseRounds;
        grain_ = ruler_.tie();
        lift_all_caps();
      }
      latest = run_round();
    }
    if (offers_made_ > kFewOffers || is_within(kNearlyLeast, latest)) return latest.placing;
    spread_ /= kRefinement;
    grain_ = std::max(grain_ / kRefinement, ruler_.tie());
    const Round finer = run_round();
    return finer.cost <= latest.cost + ruler_.tie() ? finer.placing : latest.placing;
  }

 private:
  // A point whose window is not empty.
  struct Candidate {
    int point;
    Ticks window;
    // Before inner.first its place would be the first, and after inner.last the last. It can be
    // both.
    Ticks inner;
    // No window of this point or a later one starts before this.
    Tick lowest;
    double nearest;
    double cap;
  };

  // The state before a candidate, from which the dynamic programme can be run again.
  struct Checkpoint {
    size_t candidate;
    Staircase staircase;
  };

  struct Round {
    std::vector<Placed> placing;
    double lower_bound = 0;
    double cost = 0;
  };

  Round run_round() {
    Round round;
    round.lower_bound = find_cheapest_offers(round.placing);
    settle<Dim>(ruler_, points_, radius_, round.placing);
    round.cost = cost_of(round.placing);
    return round;
  }

  bool is_within(double ratio, const Round& round) const {
    const double rounding = ruler_.tie() * static_cast<double>(round.placing.size());
    return round.cost <= ratio * round.lower_bound + rounding;
  }

  void list_candidates() {
    const std::vector<Ticks> windows = windows_of<Dim>(ruler_, points_, radius_);
    const Tick beyond = ruler_.whole().last + 1;
    Tick earliest = beyond;
    for (int point = 0; point < static_cast<int>(windows.size()); ++point) {
      if (windows[point].empty()) continue;
      const Nearest nearest = ruler_.nearest(points_[point], windows[point]);
      candidates_.push_back(
          {point, windows[point], {earliest, 0}, 0, std::sqrt(nearest.squared_distance), 0});
      earliest = std::min(earliest, windows[point].first);
      poll_interrupt(32);
    }
    Ticks later = {beyond, -1};
    for (auto candidate = candidates_.rbegin(); candidate != candidates_.rend(); ++candidate) {
      candidate->inner.last = later.last;
      later = {std::min(later.first, candidate->window.first),
               std::max(later.last, candidate->window.last)};
      candidate->lowest = later.first;
    }
  }

  void choose_detail() {
    // Step k leads to candidate k, so the first and the last are 0.
    std::vector<double> steps(candidates_.size() + 1);
    std::vector<double> distances(candidates_.size());
    for (size_t k = 0; k < candidates_.size(); ++k) {
      const int previous = candidates_[k > 0 ? k - 1 : 0].point;
      steps[k] = distance_between(points_[previous], points_[candidates_[k].point]);
      distances[k] = candidates_[k].nearest;
      poll_interrupt(8);
    }
    const double step = median_of_positive(steps);
    const double typical = step + median_of_positive(distances);
    grain_ = std::max(kGrainOfStep * step, ruler_.tie());
    for (size_t k = 0; k < candidates_.size(); ++k) {
      candidates_[k].cap =
          kFirstCap * (distances[k] + std::max(steps[k], steps[k + 1]) + typical) + grain_;
    }
  }

  void list_offers(const Candidate& candidate) {
    offers_.clear();
    const auto append = [&](const Ticks& ticks, double slope) {
      // A capped offer is long, and its slope would be charged at the cheaper end.
      const double cap = slope == 0 ? candidate.cap : kInfinity;
      append_offers<Dim>(
          ruler_, points_[candidate.point], radius_,
          {intersection(candidate.window, ticks), slope, candidate.nearest, spread_, grain_, cap},
          offers_);
    };
    const Tick start = std::min(candidate.inner.first, candidate.inner.last + 1);
    const Tick end = std::max(candidate.inner.first, candidate.inner.last + 1);
    append({0, start - 1}, -kLengthShare);
    append({start, end - 1}, 0);
    append({end, ruler_.whole().last}, kLengthShare);
  }

  // Adds a candidate to the staircase, and notes its choices.
  void advance(Staircase& staircase, size_t candidate) {
    list_offers(candidates_[candidate]);
    staircase.forget_before(candidates_[candidate].lowest);
    first_choices_.push_back(choices_.size());
    staircase.add(offers_, &choices_);
  }

  // Returns the least cost at the offers' charges. If the choices grow too many to remember, they
  // are dropped, and made again from a checkpoint when the way back needs them.
  double find_cheapest_offers(std::vector<Placed>& placing) {
    Staircase staircase(ruler_.tie());
    std::vector<Checkpoint> checkpoints = {{0, staircase}};
    size_t room = remembered_choices_;
    offers_made_ = 0;
    for (size_t candidate = 0; candidate < candidates_.size(); ++candidate) {
      if (choices_.size() > room) {
        checkpoints.push_back({candidate, staircase});
        // The choices may take as much memory as the checkpoints, which keeps the sum least.
        room += staircase.rises();
        choices_.clear();
        first_choices_.clear();
      }
      advance(staircase, candidate);
      offers_made_ += offers_.size();
    }
    Tick limit = ruler_.whole().last;
    for (size_t end = candidates_.size(); end > 0; checkpoints.pop_back()) {
      Checkpoint& from = checkpoints.back();
      for (size_t next = from.candidate + first_choices_.size(); next < end; ++next) {
        advance(from.staircase, next);
      }
      while (end > from.candidate) {
        if (take_choice(limit)) placing.push_back({candidates_[end - 1].point, limit});
        --end;
      }
    }
    std::reverse(placing.begin(), placing.end());
    return staircase.best().cost;
  }

  // Removes the choices of the latest candidate. Returns whether it is placed, given that no place
  // may be after `limit`. If so, `limit` becomes its place.
  bool take_choice(Tick& limit) {
    const auto first = choices_.begin() + static_cast<ptrdiff_t>(first_choices_.back());
    const auto after = std::partition_point(
        first, choices_.end(), [&](const Choice& choice) { return choice.from() <= limit; });
    const Choice choice = after == first ? Choice{0, Choice::kLeftOut} : after[-1];
    if (choice.kind() == Choice::kJustBeforeFrom) limit = choice.from() - 1;
    choices_.erase(first, choices_.end());
    first_choices_.pop_back();
    poll_interrupt(4);
    return choice.kind() != Choice::kLeftOut;
  }

  void lift_all_caps() {
    for (Candidate& candidate : candidates_) candidate.cap = kInfinity;
  }

  // Returns whether any point is placed beyond its cap.
  bool lift_reached_caps(const std::vector<Placed>& placing) {
    size_t reached = 0;
    auto placed = placing.begin();
    for (Candidate& candidate : candidates_) {
      if (placed != placing.end() && placed->point == candidate.point &&
          ruler_.weighted_distance(points_[candidate.point], (placed++)->tick) > candidate.cap) {
        candidate.cap = kInfinity;
        ++reached;
      }
      candidate.cap *= kCapGrowth;
      poll_interrupt(4);
    }
    if (reached * kCapsPerReached > candidates_.size()) lift_all_caps();
    return reached > 0;
  }

  double cost_of(const std::vector<Placed>& placing) const {
    double cost = kLengthShare *
                  (ruler_.length_to(placing.back().tick) - ruler_.length_to(placing.front().tick));
    for (const Placed& placed : placing) {
      cost += ruler_.weighted_distance(points_[placed.point], placed.tick);
      poll_interrupt(4);
    }
    return cost;
  }

  const Ruler<Dim>& ruler_;
  const std::vector<Point<Dim>>& points_;
  double radius_;
  size_t remembered_choices_;
  std::vector<Candidate> candidates_;
  double spread_ = kOfferSpread;
  double grain_ = 0;
  size_t offers_made_ = 0;
  std::vector<Offer> offers_;
  // The choices of the candidates since the latest checkpoint, and where those of each one start.
  std::vector<Choice> choices_;
  std::vector<size_t> first_choices_;
};

// Returns the location of a point's place. If that is the foot of its perpendicular but for
// rounding, it returns the foot itself, so that a point on the lines is at no distance.
template <int Dim>
std::optional<Location> exact_foot(const Ruler<Dim>& ruler, const Point<Dim>& point, Tick tick) {
  const int segment = ruler.segment_of(tick);
  if (tick == ruler.at_vertex(segment)) return ruler.location(tick);
  const Point<Dim>& start = ruler.curve()[segment];
  const Point<Dim>& end = ruler.curve()[segment + 1];
  const double fraction = nearest_fraction(point, start, end);
  const double off = std::abs(fraction - ruler.fraction_on(segment, tick));
  if (ruler.tick_of(segment, fraction) != tick &&
      off * distance_between(start, end) > ruler.with_rounding(0)) {
    return std::nullopt;
  }
  return Location::on_segment(segment, fraction);
}

}  // namespace

template <int Dim>
std::vector<std::optional<Location>> locate(const Lines<Dim>& lines,
                                            const std::vector<Point<Dim>>& points, double distance,
                                            Side side, size_t remembered_choices) {
  const Ruler<Dim> ruler(lines, side);
  const double radius = ruler.with_rounding(std::min(distance, kMaxDistance));
  const std::vector<Placed> placing =
      PlacingSearch<Dim>(ruler, points, radius, remembered_choices).run();
  std::vector<std::optional<Location>> places(points.size());
  Location latest;
  for (auto first = placing.begin(), end = first; first != placing.end();) {
    // Points that share a tick share a location.
    std::optional<Location> foot;
    for (; end != placing.end() && end->tick == first->tick; ++end) {
      if (!foot) foot = exact_foot<Dim>(ruler, points[end->point], end->tick);
      poll_interrupt(8);
    }
    latest = std::max(latest, foot.value_or(ruler.location(first->tick)));
    for (; first != end; ++first) places[first->point] = latest;
  }
  return places;
}

template std::vector<std::optional<Location>> locate<2>(const Lines<2>&,
                                                        const std::vector<Point<2>>&, double, Side,
                                                        size_t);
template std::vector<std::optional<Location>> locate<3>(const Lines<3>&,
                                                        const std::vector<Point<3>>&, double, Side,
                                                        size_t);

}  // namespace frechet

#include "support/trips.h"

#include <optional>

#include "kernel/clean/possible_fixes.h"
#include "kernel/globe/ellipsoid.h"
#include "kernel/split/periods.h"
#include "support/require.h"

namespace frechet::test {
namespace {

template <int Dim>
struct Recording {
  int size() const { return static_cast<int>(points.size()); }
  double straight(int a, int b) const { return distance_between(points[a], points[b]); }
  double over_ground(int a, int b) const {
    return Dim == 3 ? arc_of_chord(straight(a, b)) : straight(a, b);
  }

  std::vector<Point<Dim>> points;
  std::vector<double> times;
};

// Takes metres east and north of a centre in degrees to the globe.
Point<3> on_globe(const Point<2>& centre, const Point<2>& metres) {
  const Point<3> up = unit_normal(earth_centred(&centre, 1)[0]);
  const double longitude = centre[0] * kPi / 180;
  const Point<3> east = {-std::sin(longitude), std::cos(longitude), 0};
  const Point<3> north = {-up[2] * east[1], up[2] * east[0], up[0] * east[1] - up[1] * east[0]};
  const double length = std::sqrt(squared_norm(metres));
  const double sine = length > 0 ? std::sin(length / kMeanRadius) / length : 0;
  const Point<3> normal = plus_scaled(Point<3>{}, std::cos(length / kMeanRadius), up);
  return point_with_normal(
      plus_scaled(plus_scaled(normal, sine * metres[0], east), sine * metres[1], north));
}

enum class Clock { kRight, kFaulty };

// Each run moves, jitters or freezes, and may be displaced as a whole. The points lie on a grid of
// the given unit, and times are mostly whole, so that there are many ties.
template <int Dim>
Recording<Dim> any_recording(Choices& choices, int longest_run, double unit, Clock clock) {
  const auto centre = choices.pick<Point<2>>({{13, 52}, {180, -17}, {40, 90}});
  Recording<Dim> recording;
  Point<2> place = {0, 0};
  double now = 0;
  for (int runs = choices.between(0, 12); runs > 0; --runs) {
    const int step = choices.pick({1, 0, 3});
    const int jitter = choices.pick({0, 0, 1, 4, 300});
    const int offset = choices.pick({0, 0, 0, 5, -20, 2000});
    const double tick = choices.pick({1.0, 1.0, 0.0, 0.1, 7.0});
    const int wrong_time = clock == Clock::kFaulty ? choices.pick({0, 0, 0, 3, 500}) : 0;
    SeededChoices bulk(choices);
    for (int fixes = choices.between(1, longest_run); fixes > 0; --fixes) {
      place = {place[0] + bulk.between(0, step), place[1] + bulk.between(-step, step)};
      now += tick;
      const Point<2> point = {unit * (place[0] + bulk.between(-jitter, jitter) + offset),
                              unit * (place[1] + bulk.between(-jitter, jitter))};
      if constexpr (Dim == 3) {
        recording.points.push_back(on_globe(centre, point));
      } else {
        recording.points.push_back(point);
      }
      recording.times.push_back(wrong_time > 0 && bulk.one_in(8)
                                    ? bulk.pick({std::nan(""), kInfinity, DBL_MAX, -DBL_MAX})
                                    : now + bulk.between(-wrong_time, wrong_time));
    }
  }
  return recording;
}

// Judges the ways to keep some of a recording's readings.
template <int Dim>
class CleaningJudge {
 public:
  // How many readings stay, and minus the length of their line. Greater is better.
  using Score = std::pair<int, double>;

  CleaningJudge(const Recording<Dim>& recording, double max_speed)
      : recording_(recording), max_speed_(max_speed) {
    for (int fix = 0; fix < recording.size(); ++fix) {
      if (!std::isfinite(recording.times[fix])) continue;
      const int before = readings_.empty() ? -1 : readings_.back().back();
      if (before < 0 || recording.points[before] != recording.points[fix] ||
          !is_next_in_time(before, fix)) {
        readings_.emplace_back();
      }
      readings_.back().push_back(fix);
    }
  }

  int readings() const { return static_cast<int>(readings_.size()); }

  // Requires that the fixes are whole readings, in order, and possible.
  Score score_of_fixes(const std::vector<int>& fixes) const {
    std::vector<int> chosen;
    std::vector<int> whole;
    for (int reading = 0; reading < readings(); ++reading) {
      const std::vector<int>& own = readings_[reading];
      if (!std::binary_search(fixes.begin(), fixes.end(), own[0])) continue;
      chosen.push_back(reading);
      whole.insert(whole.end(), own.begin(), own.end());
    }
    REQUIRE(whole == fixes && score(chosen).has_value());
    return *score(chosen);
  }

  Score best_of_all_subsets() const {
    Score best;
    for (int subset = 1; subset < 1 << readings(); ++subset) {
      std::vector<int> chosen;
      for (int reading = 0; reading < readings(); ++reading) {
        if ((subset >> reading & 1) != 0) chosen.push_back(reading);
      }
      best = std::max(best, score(chosen).value_or(best));
    }
    return best;
  }

  Score best_by_all_pairs() const {
    std::vector<Score> ending_at(readings(), {1, 0});
    Score best;
    for (int to = 0; to < readings(); ++to) {
      for (int from = to - 1; from >= 0; --from) {
        const Score longer = continued(ending_at[from], from, to);
        if (longer > ending_at[to] && can_follow(from, to)) ending_at[to] = longer;
      }
      best = std::max(best, ending_at[to]);
    }
    return best;
  }

 private:
  bool is_next_in_time(int a, int b) const {
    const auto key = [&](int fix) { return std::pair(recording_.times[fix], fix); };
    for (int fix = 0; fix < recording_.size(); ++fix) {
      if (std::isfinite(key(fix).first) && key(a) < key(fix) && key(fix) < key(b)) return false;
    }
    return key(a) < key(b);
  }

  bool can_follow(int from, int to) const {
    const int a = readings_[from].back();
    const int b = readings_[to].front();
    const double seconds = std::min(recording_.times[b] - recording_.times[a], DBL_MAX);
    return seconds >= 0 && recording_.over_ground(a, b) <= max_speed_ * (seconds + 1);
  }

  Score continued(const Score& score, int from, int to) const {
    return {score.first + 1,
            score.second - recording_.straight(readings_[from][0], readings_[to][0])};
  }

  std::optional<Score> score(const std::vector<int>& chosen) const {
    Score sum = {chosen.empty() ? 0 : 1, 0};
    for (size_t k = 1; k < chosen.size(); ++k) {
      if (!can_follow(chosen[k - 1], chosen[k])) return std::nullopt;
      sum = continued(sum, chosen[k - 1], chosen[k]);
    }
    return sum;
  }

  const Recording<Dim>& recording_;
  double max_speed_;
  std::vector<std::vector<int>> readings_;
};

// True spans between these multiples of a limit may be taken to be on either side of it.
constexpr double kSurelyWithin = 1 - 1e-6;
constexpr double kSurelyBeyond = 1.005;

// The greatest distance from the fix `last` back to those from `first` on.
template <int Dim>
double farthest_before(const Recording<Dim>& recording, int first, int last) {
  double farthest = 0;
  for (int fix = first; fix < last; ++fix) {
    farthest = std::max(farthest, recording.straight(fix, last));
  }
  return farthest;
}

// The kind of each edge before stops are joined, from every run of fixes and its true span.
template <int Dim>
std::vector<Period::Kind> plain_kinds(const Recording<Dim>& recording, double distance,
                                      double seconds) {
  const std::vector<double>& times = recording.times;
  std::vector<Period::Kind> kinds;
  for (int edge = 0; edge + 1 < recording.size(); ++edge) {
    kinds.push_back(times[edge + 1] - times[edge] >= seconds ? Period::kGap : Period::kMove);
  }
  for (int first = 0; first < recording.size(); ++first) {
    for (int last = first + 1;
         last < recording.size() && farthest_before(recording, first, last) <= distance; ++last) {
      if (times[last] - times[first] >= seconds) {
        std::fill(kinds.begin() + first, kinds.begin() + last, Period::kStop);
      }
    }
  }
  return kinds;
}

// The same after joining, with each limit on a distance multiplied by the factor.
template <int Dim>
std::vector<Period::Kind> true_kinds(const Recording<Dim>& recording, double distance,
                                     double seconds, double factor) {
  std::vector<Period::Kind> kinds = plain_kinds(recording, factor * distance, seconds);
  const int edges = static_cast<int>(kinds.size());
  for (int first = 1; first < edges; ++first) {
    if (kinds[first - 1] != Period::kStop) continue;
    int last = first;
    double span = 0;
    while (last < edges && kinds[last] == Period::kMove) {
      span = std::max(span, farthest_before(recording, first, ++last));
    }
    if (last < edges && kinds[last] == Period::kStop &&
        recording.times[last] - recording.times[first] < seconds &&
        recording.straight(first, last) <= factor * distance && span < factor * 4 * distance) {
      std::fill(kinds.begin() + first, kinds.begin() + last, Period::kStop);
    }
  }
  return kinds;
}

}  // namespace

template <int Dim>
void check_cleaning(Choices& choices, int longest_run) {
  const double unit = choices.pick({1.0, 0.1, 1e4, 1e6});
  const Recording<Dim> recording = any_recording<Dim>(choices, longest_run, unit, Clock::kFaulty);
  const double max_speed = unit * choices.pick({2.0, 1.0, 5.0, 0.3, 0.0, kInfinity});
  const CleaningJudge<Dim> judge(recording, max_speed);
  const auto found =
      judge.score_of_fixes(possible_fixes<Dim>(recording.points, recording.times, max_speed));
  const auto best = judge.readings() <= 8 ? judge.best_of_all_subsets() : judge.best_by_all_pairs();
  REQUIRE(found == best, found.first, best.first, found.second, best.second);
}

template <int Dim>
bool check_splitting(Choices& choices, int longest_run) {
  const double unit = choices.pick({1.0, 10.0});
  const Recording<Dim> recording = any_recording<Dim>(choices, longest_run, unit, Clock::kRight);
  const double distance = unit * choices.pick({3.3, 1.7, 6.6, 12.9, 0.0, kInfinity});
  const double seconds = choices.pick({5.0, 2.0, 7.0, 20.0, 0.0, kInfinity});

  std::vector<Period::Kind> kinds;
  for (const Period& period :
       split_into_periods<Dim>(recording.points, recording.times, distance, seconds)) {
    REQUIRE(period.first == static_cast<int>(kinds.size()) && period.first < period.last);
    REQUIRE(kinds.empty() || kinds.back() != period.kind, period.first);
    kinds.resize(period.last, period.kind);
  }
  const std::vector<Period::Kind> strict = true_kinds(recording, distance, seconds, kSurelyWithin);
  REQUIRE(kinds.size() == strict.size());
  if (plain_kinds(recording, kSurelyWithin * distance, seconds) !=
          plain_kinds(recording, kSurelyBeyond * distance, seconds) ||
      strict != true_kinds(recording, distance, seconds, kSurelyBeyond)) {
    return false;
  }
  REQUIRE(kinds == strict, distance, seconds);
  return true;
}

template void check_cleaning<2>(Choices&, int);
template void check_cleaning<3>(Choices&, int);
template bool check_splitting<2>(Choices&, int);
template bool check_splitting<3>(Choices&, int);

}  // namespace frechet::test

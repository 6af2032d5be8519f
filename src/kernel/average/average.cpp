// A central member gives a first line. In each round, stations along the line are matched to every
// member, and move to where the members typically pass them. A member has one vote at a station,
// however many vertices it has there. All scales come from the data.
#include "kernel/average/average.h"

#include <optional>
#include <utility>

#include "kernel/average/following.h"
#include "kernel/base/interrupt.h"
#include "kernel/curve/scan.h"
#include "kernel/curve/stretch.h"
#include "kernel/simplify/chord.h"
#include "kernel/simplify/simplification.h"

namespace frechet {
namespace {

// The first rounds may also change the line's course.
constexpr int kReroutingRounds = 2;
constexpr int kRounds = 4;
// The central member is chosen among so many, each measured at so many points.
constexpr size_t kMostCandidates = 24;
constexpr int kSamples = 64;
// Smaller members count as points. The squares of their steps would underflow.
constexpr double kLeastExtent = 1e-100;

template <size_t Dim>
double gap(const std::array<double, Dim>& p, const std::array<double, Dim>& q) {
  return std::sqrt(squared_distance(p, q));
}

template <class Line>
double length_of(const Line& line) {
  double sum = 0;
  for (int k = 1; k < static_cast<int>(line.size()); ++k) sum += gap(line[k - 1], line[k]);
  poll_interrupt(static_cast<int64_t>(line.size()));
  return sum;
}

// Of two middle values, the lower.
template <class T>
T median(std::vector<T> values) {
  const auto middle = values.begin() + (values.size() - 1) / 2;
  std::nth_element(values.begin(), middle, values.end());
  poll_interrupt(static_cast<int64_t>(4 * values.size()));
  return *middle;
}

template <class Items, class Function>
auto each(const Items& items, const Function& function) {
  std::vector<decltype(function(items[0]))> results;
  results.reserve(items.size());
  for (const auto& item : items) results.push_back(function(item));
  return results;
}

// The mean of the points that are not far from the median, by the standard of the nearer half.
template <int Dim>
Point<Dim> typical(const Vertices<Dim>& points) {
  constexpr double kOutlier = 3.5;
  Point<Dim> middle;
  for (int d = 0; d < Dim; ++d) {
    middle[d] = (median(each(points, [&](const auto& p) { return p[d]; })) -
                 median(each(points, [&](const auto& p) { return -p[d]; }))) /
                2;
  }
  const std::vector<double> gaps = each(points, [&](const auto& p) { return gap(p, middle); });
  const double limit = kOutlier * median(gaps);
  Point<Dim> mean{};
  int count = 0;
  for (size_t k = 0; k < points.size(); ++k) {
    if (gaps[k] <= limit) mean = interpolate(mean, points[k], 1.0 / ++count);
  }
  return mean;
}

// A recording whose noise exceeds its steps is a scribble, which passes close to any line through
// it and so would correct none. Its runs of vertices are replaced by their means.
template <int Dim>
Vertices<Dim> calmed(Vertices<Dim> line, double most_jitter) {
  constexpr size_t kFewestTurns = 16;
  line.erase(std::unique(line.begin(), line.end()), line.end());
  std::vector<double> steps_at_turns;
  for (size_t k = 2; k < line.size(); ++k) {
    const double in = squared_distance(line[k - 2], line[k - 1]);
    const double out = squared_distance(line[k - 1], line[k]);
    if (squared_distance(line[k - 2], line[k]) < in + out) {
      steps_at_turns.push_back(std::min(in, out));
    }
    poll_interrupt(2);
  }
  if (steps_at_turns.size() < std::max(kFewestTurns, line.size() / 4)) return line;
  const double jitter = std::min(2.5 * std::sqrt(median(steps_at_turns)), most_jitter);
  Vertices<Dim> means = {line.front()};
  for (size_t k = 1, count = 0; k + 1 < line.size(); ++k) {
    if (count == 0 || gap(means.back(), line[k]) > jitter) {
      means.push_back(line[k]);
      count = 0;
    }
    means.back() = interpolate(means.back(), line[k], 1.0 / static_cast<double>(++count));
    poll_interrupt(2);
  }
  means.push_back(line.back());
  means.erase(std::unique(means.begin(), means.end()), means.end());
  return means;
}

template <int Dim>
double distance_to(const Curve<Dim>& curve, const Point<Dim>& point) {
  poll_interrupt(32);
  return std::sqrt(
      scans<Dim>.nearest(curve, 0, curve.last(), point, kInfinity, 0).squared_distance);
}

template <int Dim>
Vertices<Dim> evenly_spaced(const Curve<Dim>& curve) {
  const double step = length_of(curve) / kSamples;
  Vertices<Dim> samples;
  double ahead = step / 2;
  for (int segment = 0; segment < curve.last() && step > 0; ++segment) {
    const double length = gap(curve[segment], curve[segment + 1]);
    for (; ahead < length; ahead += step) samples.push_back(curve.at(segment + ahead / length));
    ahead -= length;
  }
  samples.resize(kSamples, curve.back());
  return samples;
}

// The member that is typically nearest to the others. Going where they do not counts double, as
// what it lacks is easier to mend.
template <int Dim>
size_t central_member(const std::vector<Curve<Dim>>& members) {
  std::vector<size_t> candidates(std::min(members.size(), kMostCandidates));
  const size_t count = candidates.size();
  for (size_t k = 0; k < count; ++k) candidates[k] = (2 * k + 1) * members.size() / (2 * count);
  std::vector<std::vector<double>> strays;
  for (const size_t from : candidates) {
    const Vertices<Dim> samples = evenly_spaced(members[from]);
    strays.push_back(each(candidates, [&](size_t to) {
      double sum = 0;
      for (const Point<Dim>& sample : samples) sum += distance_to<Dim>(members[to], sample);
      return sum;
    }));
  }
  std::pair<double, size_t> best = {kInfinity, 0};
  for (size_t k = 0; k < count; ++k) {
    std::vector<double> costs;
    for (size_t other = 0; other < count; ++other) {
      if (other != k) costs.push_back(2 * strays[k][other] + strays[other][k]);
    }
    best = std::min(best, {median(costs), candidates[k]});
  }
  return best.second;
}

// How far the other members typically are from the central one. Sampling it by position, not by
// length, gives a spike no weight.
template <int Dim>
double deviation_from(const std::vector<Curve<Dim>>& members, const Curve<Dim>& central) {
  std::vector<double> deviations;
  for (const Curve<Dim>& member : members) {
    if (&member == &central) continue;
    std::vector<double> distances(kSamples);
    for (int k = 0; k < kSamples; ++k) {
      distances[k] = distance_to<Dim>(member, central.at((k + 0.5) / kSamples * central.last()));
    }
    // The upper median, so that of three members two that coincide do not hide the third.
    deviations.push_back(-median(distances));
  }
  return -median(deviations);
}

// How far a member's vertices typically are from the line between their neighbours, if it has so
// many that this is noise. On laps, deviation_from() sees only the nearest of many passes.
template <int Dim>
double roughness_of(const Curve<Dim>& member) {
  if (member.last() < 4 * kSamples) return 0;
  std::vector<double> strays(kSamples);
  for (int k = 0; k < kSamples; ++k) {
    const int from = member.last() / kSamples * k;
    strays[k] =
        measure_chord<Dim>(member, from, from + 2, member[from], member[from + 2]).squared_stray;
  }
  return std::sqrt(median(strays));
}

template <int Dim>
Vertices<Dim> simplified(const Curve<Dim>& curve, double tolerance) {
  return each(simplify_within(curve, tolerance), [&](int vertex) { return curve[vertex]; });
}

template <int Dim>
class Averager {
 public:
  // Takes two or more members, and the size of a typical one.
  Averager(std::vector<Curve<Dim>> members, double extent) : members_(std::move(members)) {
    const Curve<Dim>& central = members_[central_member(members_)];
    const double deviation =
        std::max(deviation_from(members_, central), median(each(members_, roughness_of<Dim>)) / 2);
    most_steps_ = std::max(128, 2 * median(each(members_, [](auto& m) { return m.size(); })));
    // Members that coincide in most places still need some reach, but not over many vertices.
    const double step = median(each(members_, length_of<Curve<Dim>>)) / most_steps_;
    reach_ = std::max(8 * deviation, std::min(extent / 200, 8 * step));
    grain_ = std::clamp(deviation, extent * 1e-9, extent / 64);
    course_tolerance_ = std::min(reach_ / 4, extent / 32);
    line_ = simplified(central, course_tolerance_);
    if (line_.size() == 1) line_.push_back(line_[0]);
  }

  Vertices<Dim> run() {
    int forward_lead = 0;
    for (int round = 0; round < kRounds; ++round) {
      place_stations();
      positions_.clear();
      for (Curve<Dim>& member : members_) {
        Following following = follow_stations<Dim>(line_, member, reach_);
        if (round == 0) forward_lead += orient(member, following);
        drop_beyond_ends(member, following.positions);
        positions_.push_back(std::move(following.positions));
      }
      move_stations(round < kReroutingRounds);
    }
    pin_start(each(members_, [](auto& member) { return member.front(); }));
    std::reverse(line_.begin(), line_.end());
    pin_start(each(members_, [](auto& member) { return member.back(); }));
    if (forward_lead >= 0) std::reverse(line_.begin(), line_.end());
    return simplified(Curve<Dim>(std::move(line_)), grain_ / 16);
  }

 private:
  // Keeps the line's vertices, and so its corners, unless they crowd.
  void place_stations() {
    const double step = std::max(2 * grain_, length_of(line_) / most_steps_);
    Vertices<Dim> stations = {line_.front()};
    for (size_t k = 1; k < line_.size(); ++k) {
      const Point<Dim> from = stations.back();
      const double length = gap(from, line_[k]);
      if (length < grain_ / 2 && k + 1 < line_.size()) continue;
      const int pieces = std::max(static_cast<int>(std::ceil(length / step)), 1);
      for (int piece = 1; piece <= pieces; ++piece) {
        stations.push_back(interpolate(from, line_[k], static_cast<double>(piece) / pieces));
      }
      poll_interrupt(pieces);
    }
    line_ = std::move(stations);
  }

  // Returns 1 if the member runs as the line does, -1 if it had to be reversed, and 0 on a tie.
  int orient(Curve<Dim>& member, Following& following) const {
    Curve<Dim> reverse = member.reversed();
    Following other = follow_stations<Dim>(line_, reverse, reach_);
    if (other.gain <= following.gain) return other.gain < following.gain ? 1 : 0;
    member = std::move(reverse);
    following = std::move(other);
    return -1;
  }

  // Of the stations that only reach for one of the member's ends, the innermost keeps its match.
  static void drop_beyond_ends(const Curve<Dim>& member, std::vector<double>& positions) {
    const auto keep_first = [](auto begin, auto end, double position) {
      const auto first = std::find(begin, end, position);
      if (first != end) std::replace(first + 1, end, position, Following::kMissed);
    };
    keep_first(positions.rbegin(), positions.rend(), 0.0);
    keep_first(positions.begin(), positions.end(), static_cast<double>(member.last()));
  }

  bool is_majority(size_t count) const { return 2 * count > members_.size(); }

  // The line runs from the first to the last station that most members pass. If `rerouting`, it
  // takes a member's course wherever they do not, and beyond its ends.
  void move_stations(bool rerouting) {
    Vertices<Dim> moved;
    // Since the last station that most members pass.
    Vertices<Dim> disputed;
    std::optional<size_t> agreed;
    for (size_t station = 0; station < line_.size(); ++station) {
      Vertices<Dim> votes;
      for (size_t m = 0; m < members_.size(); ++m) {
        const double position = positions_[m][station];
        if (position != Following::kMissed) votes.push_back(members_[m].at(position));
      }
      if (!is_majority(votes.size())) {
        if (!votes.empty()) disputed.push_back(typical<Dim>(votes));
        continue;
      }
      if (rerouting && (!agreed || *agreed + 1 < station)) {
        append_course(agreed, station, moved);
      } else if (agreed) {
        moved.insert(moved.end(), disputed.begin(), disputed.end());
      }
      moved.push_back(typical<Dim>(votes));
      disputed.clear();
      agreed = station;
    }
    if (rerouting && agreed) append_course(agreed, std::nullopt, moved);
    // Members that have next to nothing in common leave the line as it is.
    if (moved.size() >= 2) line_ = std::move(moved);
  }

  // The way between two stations of the member for which it has the median length. Two majorities
  // always have a member in common. Where a station is absent, the member's own end stands in.
  void append_course(std::optional<size_t> from, std::optional<size_t> to,
                     Vertices<Dim>& out) const {
    const auto course_of = [&](size_t m) {
      const Stretch part = {Location::at(from ? positions_[m][*from] : 0),
                            Location::at(to ? positions_[m][*to] : members_[m].last())};
      return Excerpt<Dim>(members_[m], part);
    };
    std::vector<std::pair<double, size_t>> lengths;
    for (size_t m = 0; m < members_.size(); ++m) {
      const auto misses = [&](auto at) { return at && positions_[m][*at] == Following::kMissed; };
      if (!misses(from) && !misses(to)) lengths.emplace_back(length_of(course_of(m).curve()), m);
    }
    const Vertices<Dim> course =
        simplified(course_of(median(lengths).second).curve(), course_tolerance_);
    out.insert(out.end(), course.begin() + (from ? 1 : 0), course.end() - (to ? 1 : 0));
  }

  // Stations only move across the line. Where most members start in one place, so does the line.
  void pin_start(const Vertices<Dim>& starts) {
    const Point<Dim> start = typical<Dim>(starts);
    const auto is_near = [&](const Point<Dim>& p) { return gap(p, start) <= reach_; };
    if (!is_majority(std::count_if(starts.begin(), starts.end(), is_near))) return;
    auto nearest = line_.begin();
    while (nearest + 2 < line_.end() && gap(nearest[1], start) <= gap(nearest[0], start)) ++nearest;
    *nearest = start;
    line_.erase(line_.begin(), nearest);
  }

  std::vector<Curve<Dim>> members_;
  // A member passes a station if it comes this near.
  double reach_;
  // Finer detail is noise.
  double grain_;
  // A member's course is taken to within this, which leaves out its noise and its stops.
  double course_tolerance_;
  int most_steps_;
  Vertices<Dim> line_;
  // By member and station.
  std::vector<std::vector<double>> positions_;
};

}  // namespace

template <int Dim>
Vertices<Dim> average(std::vector<Vertices<Dim>> recordings) {
  for (Vertices<Dim>& line : recordings) {
    // Zeros of either sign would sort as equal.
    for (Point<Dim>& vertex : line) {
      for (double& coordinate : vertex) coordinate += 0.0;
    }
    if (line.size() == 1) line.push_back(line[0]);
    poll_interrupt(static_cast<int64_t>(line.size()));
  }
  std::sort(recordings.begin(), recordings.end(), [](const auto& a, const auto& b) {
    poll_interrupt(8);
    return a < b;
  });
  if (recordings.front() == recordings.back()) return std::move(recordings.front());

  const double extent = median(each(recordings, [](const auto& line) {
    const Box<Dim> box = Curve<Dim>(line.data(), static_cast<int>(line.size())).box();
    return gap(box.low, box.high);
  }));
  if (extent < kLeastExtent) {
    return {typical<Dim>(each(recordings, [](const auto& line) { return line.front(); })),
            typical<Dim>(each(recordings, [](const auto& line) { return line.back(); }))};
  }
  std::vector<Curve<Dim>> members;
  members.reserve(recordings.size());
  for (Vertices<Dim>& line : recordings)
    members.emplace_back(calmed<Dim>(std::move(line), extent / 16));
  return Averager<Dim>(std::move(members), extent).run();
}

template Vertices<2> average<2>(std::vector<Vertices<2>>);
template Vertices<3> average<3>(std::vector<Vertices<3>>);

}  // namespace frechet

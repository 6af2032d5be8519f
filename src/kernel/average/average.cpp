// A central member gives a first line. In each round, stations along the line are matched to every
// member, and move to where the members typically pass them. A member has one vote at a station,
// however many vertices it has there.
#include "kernel/average/average.h"

#include <functional>
#include <optional>
#include <utility>

#include "kernel/average/cleaning.h"
#include "kernel/average/draft.h"
#include "kernel/average/orientation.h"
#include "kernel/curve/stretch.h"
#include "kernel/globe/long_edges.h"

namespace frechet {
namespace {

// The first rounds may also change the line's course.
constexpr int kReroutingRounds = 2;
constexpr int kRounds = 4;
// Smaller members count as points. The squares of their steps would underflow.
constexpr double kLeastExtent = 1e-100;

template <int Dim>
class Averager {
 public:
  Averager(std::vector<Curve<Dim>> members, Draft<Dim> draft)
      : members_(std::move(members)), scales_(draft.scales), line_(std::move(draft.line)) {}

  Vertices<Dim> run() {
    int forward_lead = 0;
    for (int round = 0; round < kRounds; ++round) {
      const double step = std::max(2 * scales_.grain, length_of(line_) / scales_.most_steps);
      line_ = stations_along<Dim>(line_, step, scales_.grain / 2);
      const Curve<Dim> stations(line_);
      positions_.clear();
      for (Curve<Dim>& member : members_) {
        Following following;
        if (round == 0) {
          Orientation orientation = orient(stations, member, scales_.reach);
          forward_lead += orientation.direction;
          following = std::move(orientation.following);
        } else {
          following = follow_stations(stations, member, scales_.reach);
        }
        drop_beyond_ends(member, following.positions);
        positions_.push_back(std::move(following.positions));
      }
      move_stations(round < kReroutingRounds);
    }
    pin_start(each(members_, [](auto& member) { return member.front(); }));
    std::reverse(line_.begin(), line_.end());
    pin_start(each(members_, [](auto& member) { return member.back(); }));
    if (forward_lead >= 0) std::reverse(line_.begin(), line_.end());
    return simplified(Curve<Dim>(std::move(line_)), scales_.grain / 16);
  }

 private:
  // Of the stations that only reach for one of the member's ends, the innermost keeps its match.
  static void drop_beyond_ends(const Curve<Dim>& member, std::vector<double>& positions) {
    const auto keep_first = [](auto begin, auto end, double position) {
      const auto first = std::find(begin, end, position);
      if (first != end) std::replace(first + 1, end, position, Following::kMissed);
    };
    keep_first(positions.rbegin(), positions.rend(), 0.0);
    keep_first(positions.begin(), positions.end(), static_cast<double>(member.last()));
  }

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
      if (!is_majority(votes.size(), members_.size())) {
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
  // always have a member in common. Where a station is absent, the member's own end stands in, and
  // the way is the longest that most of all members have, so that a few cannot add a lap.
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
    std::sort(lengths.begin(), lengths.end(), std::greater<>());
    const size_t chosen = lengths[(from && to ? lengths.size() : members_.size()) / 2].second;
    const Vertices<Dim> course = simplified(course_of(chosen).curve(), scales_.course_tolerance);
    out.insert(out.end(), course.begin() + (from ? 1 : 0), course.end() - (to ? 1 : 0));
  }

  // Stations only move across the line. Where most members start in one place, so does the line.
  void pin_start(const Vertices<Dim>& starts) {
    const Point<Dim> start = typical<Dim>(starts);
    const auto is_near = [&](const Point<Dim>& p) { return gap(p, start) <= scales_.reach; };
    if (!is_majority(std::count_if(starts.begin(), starts.end(), is_near), starts.size())) return;
    auto nearest = line_.begin();
    while (nearest + 2 < line_.end() && gap(nearest[1], start) <= gap(nearest[0], start)) ++nearest;
    *nearest = start;
    line_.erase(line_.begin(), nearest);
  }

  std::vector<Curve<Dim>> members_;
  Scales scales_;
  Vertices<Dim> line_;
  // By member and station.
  std::vector<std::vector<double>> positions_;
};

// `split` turns a recording's edges into straight segments. It runs once the spikes are gone, as on
// the globe each of them would become thousands of vertices.
template <int Dim, class Split>
Vertices<Dim> average_with(std::vector<Vertices<Dim>> recordings, const Split& split) {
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

  remove_spikes<Dim>(recordings);
  for (Vertices<Dim>& line : recordings) split(line);
  const double extent = median(each(recordings, [](const auto& line) {
    return extent_of(Curve<Dim>(line.data(), static_cast<int>(line.size())));
  }));
  if (extent < kLeastExtent) {
    return {typical<Dim>(each(recordings, [](const auto& line) { return line.front(); })),
            typical<Dim>(each(recordings, [](const auto& line) { return line.back(); }))};
  }
  std::vector<Curve<Dim>> members;
  members.reserve(recordings.size());
  for (Vertices<Dim>& line : recordings)
    members.emplace_back(calmed<Dim>(std::move(line), extent / 16));
  Draft<Dim> draft = draft_of(members, extent);
  return Averager<Dim>(std::move(members), std::move(draft)).run();
}

}  // namespace

template <int Dim>
Vertices<Dim> average(std::vector<Vertices<Dim>> recordings) {
  return average_with<Dim>(std::move(recordings), [](Vertices<Dim>& /*line*/) {});
}

Vertices<3> average_on_globe(std::vector<Vertices<3>> recordings) {
  return average_with<3>(std::move(recordings), [](Vertices<3>& line) {
    const LongEdges edges(line);
    line = edges.split(std::move(line), 0);
  });
}

template Vertices<2> average<2>(std::vector<Vertices<2>>);
template Vertices<3> average<3>(std::vector<Vertices<3>>);

}  // namespace frechet

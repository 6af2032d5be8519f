// The steps of the average, in order. The recordings are cleaned (cleaning.h), and one of them
// gives a draft of the line (draft.h). In each round, points called stations are placed along the
// draft and matched to every recording (station_matches.h). Each station then moves to where the
// recordings typically pass it. A recording has one vote at a station, however many vertices it has
// there.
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

// The first rounds may also change which way the line goes. The later ones only move it sideways.
constexpr int kReroutingRounds = 2;
constexpr int kRounds = 4;
// Recordings of a smaller extent count as points, since the squares of their steps would underflow.
constexpr double kLeastExtent = 1e-100;

enum class Rerouting { kAllowed, kForbidden };

// Refines a draft, round by round, into the average of the recordings.
template <int Dim>
class Averager {
 public:
  Averager(std::vector<Curve<Dim>> recordings, Draft<Dim> draft)
      : recordings_(std::move(recordings)), scales_(draft.scales), line_(std::move(draft.line)) {}

  Vertices<Dim> run() {
    int direction_votes = 0;
    for (int round = 0; round < kRounds; ++round) {
      const double step = std::max(2 * scales_.noise, length_of(line_) / scales_.most_steps);
      line_ = stations_along<Dim>(line_, step, scales_.noise / 2);
      const Curve<Dim> stations(line_);
      positions_.clear();
      for (Curve<Dim>& recording : recordings_) {
        StationMatches matches;
        if (round == 0) {
          Orientation orientation = orient(stations, recording, scales_.match_distance);
          direction_votes += orientation.direction_vote;
          matches = std::move(orientation.matches);
        } else {
          matches = match_stations(stations, recording, scales_.match_distance);
        }
        drop_beyond_ends(recording, matches.positions);
        positions_.push_back(std::move(matches.positions));
      }
      move_stations(round < kReroutingRounds ? Rerouting::kAllowed : Rerouting::kForbidden);
    }
    // The end is pinned as the start of the reversed line. That stays reversed if most recordings
    // ran against the draft.
    pin_start(map_each(recordings_, [](auto& recording) { return recording.front(); }));
    std::reverse(line_.begin(), line_.end());
    pin_start(map_each(recordings_, [](auto& recording) { return recording.back(); }));
    if (direction_votes >= 0) std::reverse(line_.begin(), line_.end());
    return simplified(Curve<Dim>(std::move(line_)), scales_.noise / 16);
  }

 private:
  // Several stations beyond an end of the recording may all be matched to that end. Only the
  // innermost keeps its match, or else the recording would vote for places that it never came to.
  static void drop_beyond_ends(const Curve<Dim>& recording, std::vector<double>& positions) {
    const auto keep_first = [](auto begin, auto end, double position) {
      const auto first = std::find(begin, end, position);
      if (first != end) std::replace(first + 1, end, position, StationMatches::kMissed);
    };
    keep_first(positions.rbegin(), positions.rend(), 0.0);
    keep_first(positions.begin(), positions.end(), static_cast<double>(recording.last()));
  }

  // Moves each station to the mean of its matches, and cuts the line to the first and last stations
  // that most recordings pass. With rerouting, the line takes one recording's course wherever most
  // do not pass, and beyond its ends.
  void move_stations(Rerouting rerouting) {
    const bool may_reroute = rerouting == Rerouting::kAllowed;
    Vertices<Dim> moved;
    // `agreed` is the latest station that most recordings pass, and `disputed` holds those after
    // it.
    Vertices<Dim> disputed;
    std::optional<size_t> agreed;
    for (size_t station = 0; station < line_.size(); ++station) {
      Vertices<Dim> votes;
      for (size_t m = 0; m < recordings_.size(); ++m) {
        const double position = positions_[m][station];
        if (position != StationMatches::kMissed) votes.push_back(recordings_[m].at(position));
      }
      if (!is_majority(votes.size(), recordings_.size())) {
        if (!votes.empty()) disputed.push_back(robust_mean<Dim>(votes));
        continue;
      }
      if (may_reroute && (!agreed || *agreed + 1 < station)) {
        append_course(agreed, station, moved);
      } else if (agreed) {
        moved.insert(moved.end(), disputed.begin(), disputed.end());
      }
      moved.push_back(robust_mean<Dim>(votes));
      disputed.clear();
      agreed = station;
    }
    if (may_reroute && agreed) append_course(agreed, std::nullopt, moved);
    // Recordings that have next to nothing in common leave the line as it is.
    if (moved.size() >= 2) line_ = std::move(moved);
  }

  // Appends the course between two stations of the recording for which it has the median length.
  // Most recordings pass each of the two, so at least one passes both. Where a station is absent,
  // the recording's own end stands in. The course is then the longest that most of all recordings
  // have, so that a few cannot add a lap.
  void append_course(std::optional<size_t> from, std::optional<size_t> to,
                     Vertices<Dim>& out) const {
    const auto course_of = [&](size_t m) {
      const Stretch part = {Location::at(from ? positions_[m][*from] : 0),
                            Location::at(to ? positions_[m][*to] : recordings_[m].last())};
      return Excerpt<Dim>(recordings_[m], part);
    };
    std::vector<std::pair<double, size_t>> lengths;
    for (size_t m = 0; m < recordings_.size(); ++m) {
      const auto misses = [&](auto at) {
        return at && positions_[m][*at] == StationMatches::kMissed;
      };
      if (!misses(from) && !misses(to)) lengths.emplace_back(length_of(course_of(m).curve()), m);
    }
    std::sort(lengths.begin(), lengths.end(), std::greater<>());
    const size_t chosen = lengths[(from && to ? lengths.size() : recordings_.size()) / 2].second;
    const Vertices<Dim> course = simplified(course_of(chosen).curve(), scales_.course_tolerance);
    out.insert(out.end(), course.begin() + (from ? 1 : 0), course.end() - (to ? 1 : 0));
  }

  // If most recordings start in one place, makes the line start there. The rounds cannot do that,
  // since they move stations across the line and not along it.
  void pin_start(const Vertices<Dim>& starts) {
    const Point<Dim> start = robust_mean<Dim>(starts);
    const auto is_near = [&](const Point<Dim>& p) {
      return distance_between(p, start) <= scales_.match_distance;
    };
    if (!is_majority(std::count_if(starts.begin(), starts.end(), is_near), starts.size())) return;
    auto nearest = line_.begin();
    while (nearest + 2 < line_.end() &&
           distance_between(nearest[1], start) <= distance_between(nearest[0], start))
      ++nearest;
    *nearest = start;
    line_.erase(line_.begin(), nearest);
  }

  std::vector<Curve<Dim>> recordings_;
  Scales scales_;
  Vertices<Dim> line_;
  // Where each recording passes each station, indexed in that order.
  std::vector<std::vector<double>> positions_;
};

// `split` turns a recording's edges into straight segments. It runs once the spikes are gone, as on
// the globe each of them would become thousands of vertices.
template <int Dim, class Split>
Vertices<Dim> average_with(std::vector<Vertices<Dim>> recordings, const Split& split) {
  for (Vertices<Dim>& line : recordings) {
    // Adding 0 turns -0 into 0. The two sort as equal, so the order of the rows could else show.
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
  const double extent = median(map_each(recordings, [](const auto& line) {
    return extent_of(Curve<Dim>(line.data(), static_cast<int>(line.size())));
  }));
  if (extent < kLeastExtent) {
    return {robust_mean<Dim>(map_each(recordings, [](const auto& line) { return line.front(); })),
            robust_mean<Dim>(map_each(recordings, [](const auto& line) { return line.back(); }))};
  }
  std::vector<Curve<Dim>> curves;
  curves.reserve(recordings.size());
  for (Vertices<Dim>& line : recordings)
    curves.emplace_back(without_jitter<Dim>(std::move(line), extent / 16));
  Draft<Dim> draft = draft_of(curves, extent);
  return Averager<Dim>(std::move(curves), std::move(draft)).run();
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

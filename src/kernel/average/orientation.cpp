// To find where a loop should start, it is written out twice and matched to the stations. That is
// the usual way to compare cyclic sequences, since every rotation is a part of the doubled one.
#include "kernel/average/orientation.h"

#include "kernel/curve/stretch.h"

namespace frechet {
namespace {

// The recording's whole laps as a closed line, or nothing if it is no loop. It may stop short of
// its start, or run on past it.
template <int Dim>
Vertices<Dim> ring_of(const Curve<Dim>& recording, double match_distance) {
  // The ends of a loop may be this share of its extent apart.
  constexpr double kWidestOpening = 1.0 / 3;
  int first = 0;
  if (distance_between(recording.front(), recording.back()) >
      std::max(match_distance, kWidestOpening * extent_of(recording))) {
    const Radius radius(match_distance);
    if (!Predicates<Dim>::points_within(recording.front(), recording.back(), radius)) {
      first =
          scans<Dim>.first_contact(recording, 0, recording.last(), recording.back(), radius) + 1;
    }
    if (scans<Dim>.run_backward(recording, first, recording.last(), recording.back(),
                                4 * match_distance * match_distance) == first)
      return {};
  }
  Vertices<Dim> ring(recording.data() + first, recording.data() + recording.size());
  if (ring.size() > 1 && ring.back() != ring.front()) ring.push_back(ring.front());
  if (ring.size() < 3) return {};
  return ring;
}

// Makes a loop start where it first meets the stations, if it then matches more of them than it did
// as recorded. Returns the better matches.
template <int Dim>
StationMatches match_from_best_start(const Curve<Dim>& stations, Curve<Dim>& recording,
                                     double match_distance, StationMatches as_recorded) {
  if (distance_between(recording.front(), stations.front()) <= match_distance / 2)
    return as_recorded;
  const Vertices<Dim> ring = ring_of(recording, match_distance);
  if (ring.empty()) return as_recorded;
  Vertices<Dim> doubled = ring;
  doubled.insert(doubled.end(), ring.begin() + 1, ring.end());
  const Curve<Dim> twice(std::move(doubled));
  const std::vector<double> positions = match_stations(stations, twice, match_distance).positions;
  const auto first = std::find_if(positions.begin(), positions.end(), [](double position) {
    return position != StationMatches::kMissed;
  });
  if (first == positions.end()) return as_recorded;

  const int period = twice.last() / 2;
  const Location from = Location::at(std::fmod(*first, period));
  const Excerpt<Dim> once(twice, {from, {from.vertex + period, from.fraction}});
  Vertices<Dim> vertices(once.curve().data(), once.curve().data() + once.curve().size());
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
  Curve<Dim> restarted(std::move(vertices));
  StationMatches matches = match_stations(stations, restarted, match_distance);
  if (matches.count <= as_recorded.count) return as_recorded;
  recording = std::move(restarted);
  return matches;
}

}  // namespace

template <int Dim>
bool is_loop(const Curve<Dim>& recording, double match_distance) {
  return !ring_of(recording, match_distance).empty();
}

template <int Dim>
Orientation orient(const Curve<Dim>& stations, Curve<Dim>& recording, double match_distance) {
  Curve<Dim> reverse = recording.reversed();
  StationMatches forward = match_stations(stations, recording, match_distance);
  StationMatches backward = match_stations(stations, reverse, match_distance);
  // The wrong start cuts a matching in two, and the larger part is still found. So a direction with
  // far fewer than half of the other's matches cannot win from any start.
  const int fewest_matches = std::max(forward.count, backward.count) / 3;
  if (forward.count >= fewest_matches)
    forward = match_from_best_start(stations, recording, match_distance, std::move(forward));
  if (backward.count >= fewest_matches)
    backward = match_from_best_start(stations, reverse, match_distance, std::move(backward));
  if (backward.gain <= forward.gain)
    return {backward.gain < forward.gain ? 1 : 0, std::move(forward)};
  recording = std::move(reverse);
  return {-1, std::move(backward)};
}

template bool is_loop(const Curve<2>&, double);
template bool is_loop(const Curve<3>&, double);
template Orientation orient(const Curve<2>&, Curve<2>&, double);
template Orientation orient(const Curve<3>&, Curve<3>&, double);

}  // namespace frechet

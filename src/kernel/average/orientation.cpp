// A loop is matched twice round, as cyclic sequences usually are, to find where to cut it open.
#include "kernel/average/orientation.h"

#include "kernel/curve/stretch.h"

namespace frechet {
namespace {

// The recording's whole laps as a closed line, or nothing if it is no loop. It may stop short of
// its start, or run on past it.
template <int Dim>
Vertices<Dim> ring_of(const Curve<Dim>& recording, double reach) {
  constexpr double kWidestOpening = 1.0 / 3;
  int first = 0;
  if (gap(recording.front(), recording.back()) >
      std::max(reach, kWidestOpening * extent_of(recording))) {
    const Radius radius(reach);
    if (!Predicates<Dim>::points_within(recording.front(), recording.back(), radius)) {
      first =
          scans<Dim>.first_contact(recording, 0, recording.last(), recording.back(), radius) + 1;
    }
    if (scans<Dim>.run_backward(recording, first, recording.last(), recording.back(),
                                4 * reach * reach) == first)
      return {};
  }
  Vertices<Dim> ring(recording.data() + first, recording.data() + recording.size());
  if (ring.back() != ring.front()) ring.push_back(ring.front());
  if (ring.size() < 3) return {};
  return ring;
}

// Begins a loop where it first meets the line, if it then matches more stations.
template <int Dim>
Following follow_from_best_start(const Curve<Dim>& stations, Curve<Dim>& recording, double reach,
                                 Following as_recorded) {
  if (gap(recording.front(), stations.front()) <= reach / 2) return as_recorded;
  const Vertices<Dim> ring = ring_of(recording, reach);
  if (ring.empty()) return as_recorded;
  Vertices<Dim> doubled = ring;
  doubled.insert(doubled.end(), ring.begin() + 1, ring.end());
  const Curve<Dim> twice(std::move(doubled));
  const std::vector<double> positions = follow_stations(stations, twice, reach).positions;
  const auto first = std::find_if(positions.begin(), positions.end(),
                                  [](double position) { return position != Following::kMissed; });
  if (first == positions.end()) return as_recorded;

  const int period = twice.last() / 2;
  const Location from = Location::at(std::fmod(*first, period));
  const Excerpt<Dim> once(twice, {from, {from.vertex + period, from.fraction}});
  Vertices<Dim> vertices(once.curve().data(), once.curve().data() + once.curve().size());
  vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
  Curve<Dim> restarted(std::move(vertices));
  Following following = follow_stations(stations, restarted, reach);
  if (following.matches <= as_recorded.matches) return as_recorded;
  recording = std::move(restarted);
  return following;
}

}  // namespace

template <int Dim>
bool is_loop(const Curve<Dim>& recording, double reach) {
  return !ring_of(recording, reach).empty();
}

template <int Dim>
Orientation orient(const Curve<Dim>& stations, Curve<Dim>& recording, double reach) {
  Curve<Dim> reverse = recording.reversed();
  Following forward = follow_stations(stations, recording, reach);
  Following backward = follow_stations(stations, reverse, reach);
  // The wrong start cuts a matching in two, and the larger part is still found. So a direction with
  // far fewer than half of the other's matches cannot win from any start.
  const int fewest_matches = std::max(forward.matches, backward.matches) / 3;
  if (forward.matches >= fewest_matches)
    forward = follow_from_best_start(stations, recording, reach, std::move(forward));
  if (backward.matches >= fewest_matches)
    backward = follow_from_best_start(stations, reverse, reach, std::move(backward));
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

// The medoid and the scales come from distances between sampled points and the nearest point of
// another recording. Such distances cannot tell one lap from five, and on laps they come out too
// small. So laps are counted separately, and the distance is then measured lap against lap.
#include "kernel/average/draft.h"

#include "kernel/average/orientation.h"
#include "kernel/simplify/chord.h"

namespace frechet {
namespace {

// The central recording is chosen among this many, each measured at this many points.
constexpr size_t kMostCandidates = 24;
constexpr int kSamples = 64;
// The deviation is how far the recordings typically are apart. A match may be this many times that.
constexpr double kDeviationsInMatchDistance = 8;

template <int Dim>
Vertices<Dim> evenly_spaced(const Curve<Dim>& curve) {
  const double step = length_of(curve) / kSamples;
  Vertices<Dim> samples;
  double ahead = step / 2;
  for (int segment = 0; segment < curve.last() && step > 0; ++segment) {
    const double length = distance_between(curve[segment], curve[segment + 1]);
    for (; ahead < length; ahead += step) samples.push_back(curve.at(segment + ahead / length));
    ahead -= length;
  }
  samples.resize(kSamples, curve.back());
  return samples;
}

// Of the eligible recordings, the one that is typically nearest to the others: their medoid. Going
// where they do not counts twice as much as missing where they go, since a missing part is easier
// to mend.
template <int Dim>
size_t central_recording(const std::vector<Curve<Dim>>& recordings,
                         const std::vector<size_t>& eligible) {
  const std::vector<size_t> candidates = map_each(spread_indices(eligible.size(), kMostCandidates),
                                                  [&](size_t k) { return eligible[k]; });
  const size_t count = candidates.size();
  if (count == 1) return candidates[0];
  std::vector<std::vector<double>> strays;
  for (const size_t from : candidates) {
    const Vertices<Dim> samples = evenly_spaced(recordings[from]);
    strays.push_back(map_each(candidates, [&](size_t to) {
      double sum = 0;
      for (const Point<Dim>& sample : samples) sum += distance_to<Dim>(recordings[to], sample);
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

// How far the other recordings typically are from the central one. Sampling it by vertices, not by
// length, gives a spike no weight.
template <int Dim>
double deviation_from(const std::vector<Curve<Dim>>& recordings, const Curve<Dim>& central) {
  std::vector<double> deviations;
  for (const Curve<Dim>& recording : recordings) {
    if (&recording == &central) continue;
    std::vector<double> distances(kSamples);
    for (int k = 0; k < kSamples; ++k) {
      distances[k] = distance_to<Dim>(recording, central.at((k + 0.5) / kSamples * central.last()));
    }
    // Negating gives the upper median, so that of three recordings two that coincide do not hide
    // the third.
    deviations.push_back(-median(distances));
  }
  return -median(deviations);
}

// How far a recording's vertices typically are from the line between their neighbours, or 0 if it
// has so few that this would measure its bends and not its noise.
template <int Dim>
double roughness_of(const Curve<Dim>& recording) {
  if (recording.last() < 4 * kSamples) return 0;
  std::vector<double> strays(kSamples);
  for (int k = 0; k < kSamples; ++k) {
    const int from = recording.last() / kSamples * k;
    strays[k] = measure_chord<Dim>(recording, from, from + 2, recording[from], recording[from + 2])
                    .squared_stray;
  }
  return std::sqrt(median(strays));
}

template <int Dim>
Vertices<Dim> course_of(const Curve<Dim>& recording, const Scales& scales) {
  Vertices<Dim> line = simplified(recording, scales.course_tolerance);
  if (line.size() == 1) line.push_back(line[0]);
  return line;
}

// How often the curve comes within `match_distance` of a point. A visit ends once it is twice as
// far away.
template <int Dim>
int visits_to(const Curve<Dim>& curve, const Point<Dim>& point, double match_distance) {
  const Radius radius(match_distance);
  int visits = 0;
  for (int vertex = 0; vertex < curve.last(); ++visits) {
    if (!Predicates<Dim>::points_within(curve[vertex], point, radius)) {
      vertex = scans<Dim>.first_contact(curve, vertex, curve.last(), point, radius);
      if (vertex < 0) break;
    }
    vertex = scans<Dim>.run_forward(curve, vertex, curve.last(), point,
                                    4 * match_distance * match_distance) +
             1;
    poll_interrupt(64);
  }
  poll_interrupt(32);
  return visits;
}

// For each recording, how often it typically visits those places on the route that any recording
// comes back to. Unless that is most places, they are stops or spurs, and every recording has one
// lap.
template <int Dim>
std::vector<int> laps_of(const std::vector<Curve<Dim>>& recordings, const Curve<Dim>& route,
                         double match_distance) {
  std::vector<std::vector<int>> visits(recordings.size());
  for (const Point<Dim>& sample : evenly_spaced(route)) {
    const auto here = map_each(recordings, [&](auto& recording) {
      return visits_to<Dim>(recording, sample, match_distance);
    });
    if (*std::max_element(here.begin(), here.end()) < 2) continue;
    for (size_t m = 0; m < recordings.size(); ++m) visits[m].push_back(here[m]);
  }
  const bool has_laps = is_majority(visits.front().size(), kSamples);
  return map_each(visits, [&](const auto& counts) { return has_laps ? median(counts) : 1; });
}

// The recordings with the median number of laps. On a loop where most recordings start in one
// place, only those that do, so that the average starts there too.
template <int Dim>
std::vector<size_t> usual_recordings(const std::vector<Curve<Dim>>& recordings,
                                     const Curve<Dim>& route, double match_distance) {
  const std::vector<int> laps = laps_of(recordings, route, match_distance);
  const int usual_laps = median(laps);
  const Point<Dim> start =
      robust_mean<Dim>(map_each(recordings, [](auto& recording) { return recording.front(); }));
  std::vector<size_t> usual;
  std::vector<size_t> from_start;
  size_t starters = 0;
  for (size_t m = 0; m < recordings.size(); ++m) {
    const bool starts_there = distance_between(recordings[m].front(), start) <= match_distance;
    if (starts_there) ++starters;
    if (laps[m] != usual_laps) continue;
    usual.push_back(m);
    if (starts_there) from_start.push_back(m);
  }
  const bool has_usual_start = is_majority(starters, recordings.size()) && !from_start.empty();
  return has_usual_start && is_loop(route, match_distance) ? from_start : usual;
}

// How far a few other recordings typically are from the central one where they follow it in order.
// On laps, deviation_from() sees only the nearest of many passes.
template <int Dim>
double deviation_in_order(const std::vector<Curve<Dim>>& recordings, size_t central,
                          const Scales& scales, double match_distance) {
  constexpr size_t kMostMeasured = 3;
  const Curve<Dim>& line = recordings[central];
  const Vertices<Dim> vertices(line.data(), line.data() + line.last() + 1);
  const Curve<Dim> stations(stations_along<Dim>(
      vertices, std::max(match_distance, length_of(line) / scales.most_steps), match_distance / 2));
  std::vector<double> deviations;
  for (const size_t other : spread_indices(recordings.size() - 1, kMostMeasured)) {
    const Curve<Dim>& original = recordings[other < central ? other : other + 1];
    Curve<Dim> recording(original.data(), original.size());
    const std::vector<double> positions =
        orient(stations, recording, match_distance).matches.positions;
    std::vector<double> distances;
    for (int k = 0; k < stations.size(); ++k) {
      if (positions[k] != StationMatches::kMissed)
        distances.push_back(distance_between(stations[k], recording.at(positions[k])));
    }
    // Negated for the upper median, as in deviation_from().
    deviations.push_back(distances.empty() ? 0 : -median(distances));
  }
  return -median(deviations);
}

}  // namespace

template <int Dim>
Draft<Dim> draft_of(const std::vector<Curve<Dim>>& recordings, double extent) {
  const int most_steps =
      std::max(128, 2 * median(map_each(recordings, [](auto& m) { return m.size(); })));
  // Recordings that coincide in most places still need room to match, but not over many vertices.
  const double step = median(map_each(recordings, length_of<Curve<Dim>>)) / most_steps;
  const double least_match_distance = std::min(extent / 200, 8 * step);
  const auto scales_for = [&](double deviation) {
    const double match_distance =
        std::max(kDeviationsInMatchDistance * deviation, least_match_distance);
    return Scales{match_distance, std::clamp(deviation, extent * 1e-9, extent / 64),
                  std::min(match_distance / 4, extent / 32), most_steps};
  };

  size_t central =
      central_recording(recordings, spread_indices(recordings.size(), recordings.size()));
  const double deviation = std::max(deviation_from(recordings, recordings[central]),
                                    median(map_each(recordings, roughness_of<Dim>)) / 2);
  Scales scales = scales_for(deviation);
  // This is wide enough for laps that are farther apart than the deviation suggests.
  const double trial_distance = std::max(scales.match_distance, 8 * least_match_distance);
  if (median(laps_of(recordings, recordings[central], trial_distance)) > 1) {
    scales = scales_for(
        std::max(deviation, deviation_in_order(recordings, central, scales, trial_distance)));
  }
  const std::vector<size_t> usual = usual_recordings(recordings, recordings[central],
                                                     std::min(scales.match_distance, extent / 8));
  if (!std::binary_search(usual.begin(), usual.end(), central))
    central = central_recording(recordings, usual);
  return {course_of(recordings[central], scales), scales};
}

template Draft<2> draft_of(const std::vector<Curve<2>>&, double);
template Draft<3> draft_of(const std::vector<Curve<3>>&, double);

}  // namespace frechet

// A medoid gives the line, and the median distance of the others from it gives the scales. Neither
// sees laps, so these are counted, and the distance is measured again lap against lap.
#include "kernel/average/draft.h"

#include "kernel/average/orientation.h"
#include "kernel/simplify/chord.h"

namespace frechet {
namespace {

// The central member is chosen among so many, each measured at so many points.
constexpr size_t kMostCandidates = 24;
constexpr int kSamples = 64;
constexpr double kDeviationsInReach = 8;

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

// Of the eligible members, the one that is typically nearest to the others: their medoid. Going
// where they do not counts double, as what it lacks is easier to mend.
template <int Dim>
size_t central_member(const std::vector<Curve<Dim>>& members, const std::vector<size_t>& eligible) {
  const std::vector<size_t> candidates =
      each(spread_indices(eligible.size(), kMostCandidates), [&](size_t k) { return eligible[k]; });
  const size_t count = candidates.size();
  if (count == 1) return candidates[0];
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
// many that this is noise.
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
Vertices<Dim> course_of(const Curve<Dim>& member, const Scales& scales) {
  Vertices<Dim> line = simplified(member, scales.course_tolerance);
  if (line.size() == 1) line.push_back(line[0]);
  return line;
}

// How often the curve comes within reach of a point, from twice as far.
template <int Dim>
int visits_to(const Curve<Dim>& curve, const Point<Dim>& point, double reach) {
  const Radius radius(reach);
  int visits = 0;
  for (int vertex = 0; vertex < curve.last(); ++visits) {
    if (!Predicates<Dim>::points_within(curve[vertex], point, radius)) {
      vertex = scans<Dim>.first_contact(curve, vertex, curve.last(), point, radius);
      if (vertex < 0) break;
    }
    vertex = scans<Dim>.run_forward(curve, vertex, curve.last(), point, 4 * reach * reach) + 1;
    poll_interrupt(64);
  }
  poll_interrupt(32);
  return visits;
}

// For each member, how often it typically visits those places on the route that any member comes
// back to. Unless that is most places, they are stops or spurs, and every member has one lap.
template <int Dim>
std::vector<int> laps_of(const std::vector<Curve<Dim>>& members, const Curve<Dim>& route,
                         double reach) {
  std::vector<std::vector<int>> visits(members.size());
  for (const Point<Dim>& sample : evenly_spaced(route)) {
    const auto here =
        each(members, [&](auto& member) { return visits_to<Dim>(member, sample, reach); });
    if (*std::max_element(here.begin(), here.end()) < 2) continue;
    for (size_t m = 0; m < members.size(); ++m) visits[m].push_back(here[m]);
  }
  const bool has_laps = is_majority(visits.front().size(), kSamples);
  return each(visits, [&](const auto& counts) { return has_laps ? median(counts) : 1; });
}

// The members with the median number of laps. On a loop where most members start in one place, only
// those that do, so that the average starts there too.
template <int Dim>
std::vector<size_t> usual_members(const std::vector<Curve<Dim>>& members, const Curve<Dim>& route,
                                  double reach) {
  const std::vector<int> laps = laps_of(members, route, reach);
  const int usual_laps = median(laps);
  const Point<Dim> start = typical<Dim>(each(members, [](auto& member) { return member.front(); }));
  std::vector<size_t> usual;
  std::vector<size_t> from_start;
  size_t starters = 0;
  for (size_t m = 0; m < members.size(); ++m) {
    const bool starts_there = gap(members[m].front(), start) <= reach;
    if (starts_there) ++starters;
    if (laps[m] != usual_laps) continue;
    usual.push_back(m);
    if (starts_there) from_start.push_back(m);
  }
  const bool has_usual_start = is_majority(starters, members.size()) && !from_start.empty();
  return has_usual_start && is_loop(route, reach) ? from_start : usual;
}

// How far a few other members typically are from the central one where they follow it in order. On
// laps, deviation_from() sees only the nearest of many passes.
template <int Dim>
double deviation_in_order(const std::vector<Curve<Dim>>& members, size_t central,
                          const Scales& scales, double reach) {
  constexpr size_t kMostMeasured = 3;
  const Curve<Dim>& line = members[central];
  const Vertices<Dim> vertices(line.data(), line.data() + line.last() + 1);
  const Curve<Dim> stations(stations_along<Dim>(
      vertices, std::max(reach, length_of(line) / scales.most_steps), reach / 2));
  std::vector<double> deviations;
  for (const size_t other : spread_indices(members.size() - 1, kMostMeasured)) {
    const Curve<Dim>& original = members[other < central ? other : other + 1];
    Curve<Dim> member(original.data(), original.size());
    const std::vector<double> positions = orient(stations, member, reach).following.positions;
    std::vector<double> distances;
    for (int k = 0; k < stations.size(); ++k) {
      if (positions[k] != Following::kMissed)
        distances.push_back(gap(stations[k], member.at(positions[k])));
    }
    // Negated for the upper median, as in deviation_from().
    deviations.push_back(distances.empty() ? 0 : -median(distances));
  }
  return -median(deviations);
}

}  // namespace

template <int Dim>
Draft<Dim> draft_of(const std::vector<Curve<Dim>>& members, double extent) {
  const int most_steps = std::max(128, 2 * median(each(members, [](auto& m) { return m.size(); })));
  // Members that coincide in most places still need some reach, but not over many vertices.
  const double step = median(each(members, length_of<Curve<Dim>>)) / most_steps;
  const double least_reach = std::min(extent / 200, 8 * step);
  const auto scales_for = [&](double deviation) {
    const double reach = std::max(kDeviationsInReach * deviation, least_reach);
    return Scales{reach, std::clamp(deviation, extent * 1e-9, extent / 64),
                  std::min(reach / 4, extent / 32), most_steps};
  };

  size_t central = central_member(members, spread_indices(members.size(), members.size()));
  const double deviation = std::max(deviation_from(members, members[central]),
                                    median(each(members, roughness_of<Dim>)) / 2);
  Scales scales = scales_for(deviation);
  // Wide enough for laps that are farther apart than the deviation suggests.
  const double trial_reach = std::max(scales.reach, 8 * least_reach);
  if (median(laps_of(members, members[central], trial_reach)) > 1) {
    scales =
        scales_for(std::max(deviation, deviation_in_order(members, central, scales, trial_reach)));
  }
  const std::vector<size_t> usual =
      usual_members(members, members[central], std::min(scales.reach, extent / 8));
  if (!std::binary_search(usual.begin(), usual.end(), central))
    central = central_member(members, usual);
  return {course_of(members[central], scales), scales};
}

template Draft<2> draft_of(const std::vector<Curve<2>>&, double);
template Draft<3> draft_of(const std::vector<Curve<3>>&, double);

}  // namespace frechet

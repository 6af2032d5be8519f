// An approach is a place where the recording comes locally closest to a station. A chain is a list
// of approaches in which both the stations and the places advance. The best chain is a heaviest
// increasing subsequence, and is found by sparse dynamic programming.
//
// On laps every station has an approach in every lap, which would take quadratic time. So, as in a
// beam search, approaches are sought only near the end of the most promising chain, the lead.
#include "kernel/average/station_matches.h"

#include <map>

#include "kernel/base/interrupt.h"
#include "kernel/curve/scan.h"

namespace frechet {
namespace {

// On either side of the leading chain, only this many passes of a station are considered, and at a
// stop only this many approaches.
constexpr int kMostPasses = 3;
constexpr size_t kMostApproaches = 12;
// A match is worth 1, less this share of its distance over the greatest allowed.
constexpr double kWeightOfDistance = 1.0 / 1024;
// The lead is the chain with the highest score. The score is its worth, less this share of the
// stations that would fit into the length of recording that it has used up. So a chain cannot take
// the lead by skipping a lap to pick up a few more stations.
constexpr double kWeightOfMileage = 0.25;

enum class Search { kForward, kBackward };

struct Approach {
  double position;
  double distance;
};

// Appends the local minima of the distance from `station`, on the segments that come within the
// radius, from vertex `start` on.
template <int Dim>
void find_approaches(const Curve<Dim>& curve, int start, Search search, const Point<Dim>& station,
                     const Radius& radius, std::vector<Approach>& found) {
  const bool forward = search == Search::kForward;
  const auto fraction_on = [&](int segment) {
    return nearest_fraction(station, curve[segment], curve[segment + 1]);
  };
  const size_t most = found.size() + kMostApproaches;
  int passes = 0;
  for (int vertex = start; vertex != (forward ? curve.last() : 0) && found.size() < most;) {
    int segment = forward ? vertex : vertex - 1;
    if (!Predicates<Dim>::points_within(curve[vertex], station, radius)) {
      if (++passes > kMostPasses) break;
      segment = forward ? scans<Dim>.first_contact(curve, vertex, curve.last(), station, radius)
                        : scans<Dim>.last_contact(curve, 0, vertex, station, radius);
      if (segment < 0) break;
    }
    const double fraction = fraction_on(segment);
    if (fraction == 1 ? segment + 1 == curve.last()
                      : fraction > 0 || segment == 0 || fraction_on(segment - 1) == 1) {
      const Point<Dim> nearest = interpolate(curve[segment], curve[segment + 1], fraction);
      found.push_back({segment + fraction, std::sqrt(squared_distance(nearest, station))});
    }
    vertex = forward ? segment + 1 : segment;
    poll_interrupt(4);
  }
}

// For each vertex, how far the recording has come along the line. Stops and detours add nothing.
template <int Dim>
std::vector<double> mileage_along(const Curve<Dim>& line, const Curve<Dim>& recording,
                                  double match_distance) {
  const Radius radius(match_distance);
  std::vector<double> mileage(recording.last() + 1);
  bool was_near = false;
  for (int vertex = 1, mark = 0; vertex <= recording.last(); ++vertex) {
    mileage[vertex] = mileage[mark];
    const double step = distance_between(recording[mark], recording[vertex]);
    poll_interrupt(2);
    if (step < match_distance) continue;
    const bool is_near = scans<Dim>.touches(line, 0, line.last(), recording[vertex], radius);
    if (was_near && is_near) mileage[vertex] += step;
    was_near = is_near;
    mark = vertex;
    poll_interrupt(32);
  }
  return mileage;
}

}  // namespace

template <int Dim>
Vertices<Dim> stations_along(const Vertices<Dim>& line, double step, double least_step) {
  Vertices<Dim> stations = {line.front()};
  for (size_t k = 1; k < line.size(); ++k) {
    const Point<Dim> from = stations.back();
    const double length = distance_between(from, line[k]);
    if (length < least_step && k + 1 < line.size()) continue;
    const int pieces = std::max(static_cast<int>(std::ceil(length / step)), 1);
    for (int piece = 1; piece <= pieces; ++piece) {
      stations.push_back(interpolate(from, line[k], static_cast<double>(piece) / pieces));
    }
    poll_interrupt(pieces);
  }
  return stations;
}

template <int Dim>
StationMatches match_stations(const Curve<Dim>& stations, const Curve<Dim>& recording,
                              double match_distance) {
  struct Link {
    int station;
    size_t previous;
    double position;
    double worth;
  };
  std::vector<Link> links = {{-1, 0, StationMatches::kMissed, 0}};
  // The last link of the best chain that ends by each position. Their worth increases along it.
  std::map<double, size_t> best = {{StationMatches::kMissed, 0}};
  const Radius radius(match_distance);
  const int count = stations.size();
  const std::vector<double> mileage = mileage_along(stations, recording, match_distance);
  const double cost_of_mileage =
      kWeightOfMileage * count / std::max(length_of(stations), match_distance);
  struct {
    double score = -kInfinity;
    int vertex = 0;
  } lead;
  std::vector<Approach> approaches;
  for (int station = 0; station < count; ++station) {
    // The approaches are taken from the last to the first, so that no chain takes a station twice.
    approaches.clear();
    find_approaches<Dim>(recording, lead.vertex, Search::kForward, stations[station], radius,
                         approaches);
    std::reverse(approaches.begin(), approaches.end());
    find_approaches<Dim>(recording, lead.vertex, Search::kBackward, stations[station], radius,
                         approaches);
    for (const Approach& at : approaches) {
      auto later = best.upper_bound(at.position);
      const size_t previous = std::prev(later)->second;
      if (at.distance >= match_distance || links[previous].station == station) continue;
      const double worth =
          links[previous].worth + (1 - kWeightOfDistance * at.distance / match_distance);
      while (later != best.end() && links[later->second].worth <= worth) later = best.erase(later);
      best.insert_or_assign(later, at.position, links.size());
      links.push_back({station, previous, at.position, worth});
      const auto vertex = static_cast<int>(at.position);
      const double score = worth - cost_of_mileage * mileage[vertex];
      if (score > lead.score) lead = {score, vertex};
    }
    poll_interrupt(static_cast<int64_t>(16 * (1 + approaches.size())));
  }
  const size_t end = best.rbegin()->second;
  StationMatches result = {std::vector<double>(count, StationMatches::kMissed)};
  for (size_t link = end; link > 0; link = links[link].previous) {
    const Link& match = links[link];
    result.positions[match.station] = match.position;
    result.gain +=
        match_distance - distance_between(stations[match.station], recording.at(match.position));
    ++result.count;
  }
  return result;
}

template Vertices<2> stations_along<2>(const Vertices<2>&, double, double);
template Vertices<3> stations_along<3>(const Vertices<3>&, double, double);
template StationMatches match_stations<2>(const Curve<2>&, const Curve<2>&, double);
template StationMatches match_stations<3>(const Curve<3>&, const Curve<3>&, double);

}  // namespace frechet

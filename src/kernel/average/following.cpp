#include "kernel/average/following.h"

#include <map>

#include "kernel/base/interrupt.h"
#include "kernel/curve/scan.h"

namespace frechet {
namespace {

// On laps and at stops, only so many approaches to a station are considered on either side of where
// an even pace would put it.
constexpr size_t kMostApproaches = 12;

struct Approach {
  double position;
  double distance;
};

// Appends the local minima of the distance from `station`, on the segments that come within the
// radius, from vertex `start` on.
template <int Dim>
void find_approaches(const Curve<Dim>& curve, int start, bool forward, const Point<Dim>& station,
                     const Radius& radius, std::vector<Approach>& found) {
  const auto fraction_on = [&](int segment) {
    return nearest_fraction(station, curve[segment], curve[segment + 1]);
  };
  const size_t most = found.size() + kMostApproaches;
  for (int vertex = start; vertex != (forward ? curve.last() : 0) && found.size() < most;) {
    int segment = forward ? vertex : vertex - 1;
    if (!Predicates<Dim>::points_within(curve[vertex], station, radius)) {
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

}  // namespace

template <int Dim>
Following follow_stations(const std::vector<Point<Dim>>& stations, const Curve<Dim>& recording,
                          double reach) {
  struct Link {
    int station;
    size_t previous;
    double position;
    double gain;
  };
  std::vector<Link> links = {{-1, 0, Following::kMissed, 0}};
  // The last link of the best chain that ends by each position. Gains increase along it.
  std::map<double, size_t> best = {{Following::kMissed, 0}};
  const Radius radius(reach);
  const int count = static_cast<int>(stations.size());
  std::vector<Approach> approaches;
  for (int station = 0; station < count; ++station) {
    const auto expected = static_cast<int>((station + 0.5) / count * recording.last());
    // From the last to the first, so that no chain takes a station twice.
    approaches.clear();
    find_approaches<Dim>(recording, expected, true, stations[station], radius, approaches);
    std::reverse(approaches.begin(), approaches.end());
    find_approaches<Dim>(recording, expected, false, stations[station], radius, approaches);
    for (const Approach& at : approaches) {
      auto later = best.upper_bound(at.position);
      const size_t previous = std::prev(later)->second;
      if (at.distance >= reach || links[previous].station == station) continue;
      const double gain = links[previous].gain + (reach - at.distance);
      while (later != best.end() && links[later->second].gain <= gain) later = best.erase(later);
      best.insert_or_assign(later, at.position, links.size());
      links.push_back({station, previous, at.position, gain});
    }
    poll_interrupt(static_cast<int64_t>(16 * (1 + approaches.size())));
  }
  const size_t end = best.rbegin()->second;
  Following result = {std::vector<double>(count, Following::kMissed), links[end].gain};
  for (size_t link = end; link > 0; link = links[link].previous) {
    result.positions[links[link].station] = links[link].position;
  }
  return result;
}

template Following follow_stations<2>(const std::vector<Point<2>>&, const Curve<2>&, double);
template Following follow_stations<3>(const std::vector<Point<3>>&, const Curve<3>&, double);

}  // namespace frechet

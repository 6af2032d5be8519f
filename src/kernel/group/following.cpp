#include "kernel/group/following.h"

#include <map>

#include "kernel/base/interrupt.h"
#include "kernel/curve/scan.h"

namespace frechet {
namespace {

// On laps and at stops, only so many approaches to a station are considered.
constexpr size_t kMostApproaches = 32;

struct Approach {
  double position;
  double distance;
};

// The local minima of the distance from `station` that are within the radius, in order.
template <int Dim>
void find_approaches(const Curve<Dim>& curve, const Point<Dim>& station, const Radius& radius,
                     std::vector<Approach>& found) {
  found.clear();
  bool was_closing = true;
  for (int segment = 0; segment < curve.last(); ++segment) {
    if (!Predicates<Dim>::points_within(curve[segment], station, radius)) {
      segment = scans<Dim>.first_contact(curve, segment, curve.last(), station, radius);
      if (segment < 0) break;
    }
    const double fraction = nearest_fraction(station, curve[segment], curve[segment + 1]);
    if (fraction == 1 ? segment + 1 == curve.last() : fraction > 0 || was_closing) {
      const Point<Dim> nearest = interpolate(curve[segment], curve[segment + 1], fraction);
      found.push_back({segment + fraction, std::sqrt(squared_distance(nearest, station))});
    }
    was_closing = fraction == 1;
    poll_interrupt(4);
  }
}

// Keeps the approaches around the position that an even pace would give.
void keep_likely(std::vector<Approach>& approaches, double expected) {
  if (approaches.size() <= kMostApproaches) return;
  const size_t before =
      std::partition_point(approaches.begin(), approaches.end(),
                           [&](const auto& at) { return at.position < expected; }) -
      approaches.begin();
  approaches.resize(std::clamp(before + kMostApproaches / 2, kMostApproaches, approaches.size()));
  approaches.erase(approaches.begin(), approaches.end() - kMostApproaches);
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
    find_approaches<Dim>(recording, stations[station], radius, approaches);
    keep_likely(approaches, (station + 0.5) / count * recording.last());
    // Backwards, so that no chain takes a station twice.
    for (auto at = approaches.rbegin(); at != approaches.rend(); ++at) {
      auto later = best.upper_bound(at->position);
      const size_t previous = std::prev(later)->second;
      if (at->distance >= reach || links[previous].station == station) continue;
      const double gain = links[previous].gain + (reach - at->distance);
      while (later != best.end() && links[later->second].gain <= gain) later = best.erase(later);
      best.insert_or_assign(later, at->position, links.size());
      links.push_back({station, previous, at->position, gain});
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

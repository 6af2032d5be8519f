// Runs the map matcher's Viterbi search on each trip, and finds the trip beside each vertex of its
// legs.
#include "kernel/network/passes.h"

#include "kernel/base/vectors.h"
#include "kernel/curve/stretch.h"
#include "kernel/map_match/division.h"
#include "kernel/map_match/viterbi.h"

namespace frechet {
namespace {

// A trip is beside an edge up to this many distances from it.
constexpr double kMostOffset = 2.5;

template <int Dim>
class TrafficCounter {
 public:
  TrafficCounter(const Roads<Dim>& roads, double distance)
      : roads_(roads), distance_(distance), scratch_(roads), traffic_(roads.edges()) {
    for (int edge = 0; edge < roads.edges(); ++edge)
      traffic_[edge].pulls.resize(roads.segments(Arc::forward_on(edge)) + 1);
  }

  // The parts are not connected afterwards, as the trip did not take the edges between them.
  void add(const Trip<Dim>& trip) {
    const Curve<Dim> curve(trip.samples.data(), static_cast<int>(trip.samples.size()));
    const Lines<Dim> lines(curve);
    const Evidence<Dim> evidence(lines, distance_, /*noise=*/distance_ / 4);
    const Plausibility<Dim> costs(roads_, evidence);
    Walk legs = ViterbiSearch<Dim>(costs, scratch_, /*detour=*/1)
                    .cheapest_walk(evidence.waypoints(), nullptr)
                    .legs;
    TrackDivider<Dim>(roads_, evidence).close_windows(legs);
    for (const Leg& leg : legs) {
      // The walk may bridge a stretch where the trip is elsewhere, as when its own edge is too
      // rare.
      if (!pull_on_leg(leg, curve)) continue;
      const double length = roads_.length(leg.arc);
      traffic_[leg.arc.edge()].passes.push_back(
          leg.arc.forward() ? Pass{trip.track, leg.from, leg.to}
                            : Pass{trip.track, length - leg.from, length - leg.to});
    }
  }

  std::vector<EdgeTraffic<Dim>> take_traffic() { return std::move(traffic_); }

 private:
  // Lets the trip pull each vertex of the leg towards its own nearest point. Returns whether it is
  // beside most of them, or leaps past.
  bool pull_on_leg(const Leg& leg, const Curve<Dim>& trip) {
    const int first = roads_.locate(leg.arc, leg.from).ceiling();
    const int last = roads_.locate(leg.arc, leg.to).vertex;
    int missed = 0;
    Location at = {leg.track.from.vertex, 0};
    for (int vertex = first; vertex <= last; ++vertex) {
      const Point<Dim>& point = roads_.vertex(leg.arc, vertex);
      // Samples are about half the distance apart, so this looks twice as far as the straight way.
      const double steps = 4 * distance_between(point, point_at(trip, at)) / distance_ + 2;
      const double horizon = std::min<double>(at.vertex + steps, leg.track.to.ceiling());
      NearestPoint nearest;
      nearest.consider<Dim>(trip, {at, std::max(at, {static_cast<int>(horizon), 0})}, point);
      const Location& found = nearest.location;
      const double squared = nearest.squared_distance / (distance_ * distance_);
      const bool is_in_leap = is_leap<Dim>(trip[found.vertex], trip[found.ceiling()], distance_);
      if (!is_in_leap && squared > kMostOffset * kMostOffset) {
        ++missed;
        continue;
      }
      at = found;
      const Point<Dim> beside = point_at(trip, at);
      const Point<Dim>& sample = trip[at.fraction < 0.5 ? at.vertex : at.vertex + 1];
      if (is_in_leap && distance_between(point, sample) > distance_) continue;
      // This is Cauchy's weight, so that a trip far to one side pulls little.
      const double weight = 1 / (1 + 4 * squared);
      auto& sum = traffic_[leg.arc.edge()]
                      .pulls[leg.arc.forward() ? vertex : roads_.segments(leg.arc) - vertex];
      sum = {plus_scaled(sum.offsets, weight, difference(beside, point)), sum.weight + weight};
    }
    return 2 * missed <= last - first + 1;
  }

  const Roads<Dim>& roads_;
  double distance_;
  SearchScratch scratch_;
  std::vector<EdgeTraffic<Dim>> traffic_;
};

}  // namespace

template <int Dim>
std::vector<EdgeTraffic<Dim>> traffic_on(const Graph<Dim>& graph,
                                         const std::vector<Trip<Dim>>& trips, double distance) {
  Roads<Dim> roads;
  add_as_roads(graph, roads);
  TrafficCounter<Dim> counter(roads, distance);
  for (const Trip<Dim>& trip : trips) counter.add(trip);
  return counter.take_traffic();
}

// Each vertex then moves a little towards the point between its neighbours. That smooths an edge of
// few trips, and hardly changes one of many.
template <int Dim>
void move_to_mean(Vertices<Dim>& line, const EdgeTraffic<Dim>& traffic) {
  const auto shift_of = [&](size_t k) {
    const auto& [offsets, weight] = traffic.pulls[k];
    return plus_scaled({}, weight > 0 ? 1 / weight : 0, offsets);
  };
  Vertices<Dim> moved = line;
  for (size_t k = 1; k + 1 < line.size(); ++k) moved[k] = vector_sum(line[k], shift_of(k));
  for (size_t k = 1; k + 1 < line.size(); ++k) {
    const double share = 1 / (2 + traffic.pulls[k].weight);
    line[k] = interpolate(moved[k], interpolate(moved[k - 1], moved[k + 1], 0.5), share);
    poll_interrupt(8);
  }
}

template std::vector<EdgeTraffic<2>> traffic_on(const Graph<2>&, const std::vector<Trip<2>>&,
                                                double);
template std::vector<EdgeTraffic<3>> traffic_on(const Graph<3>&, const std::vector<Trip<3>>&,
                                                double);
template void move_to_mean<2>(Vertices<2>&, const EdgeTraffic<2>&);
template void move_to_mean<3>(Vertices<3>&, const EdgeTraffic<3>&);

}  // namespace frechet

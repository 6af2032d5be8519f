#include "kernel/parts/passes.h"

namespace frechet {
namespace {

// For each visit to the route's end in which a match can end, the nearest point that does.
template <int Dim>
std::vector<Location> best_ends(const Curve<Dim>& track, const Curve<Dim>& route, double distance,
                                Start start) {
  const std::vector<Stretch> ends = reachable_stretches(track, route, distance, start);
  std::vector<Location> best;
  if (ends.empty()) return best;
  const std::vector<Stretch> visits = free_stretches<Dim>(track, route.back(), 2 * distance);
  auto end = ends.begin();
  for (auto visit = visits.begin(); visit != visits.end(); ++visit) {
    NearestPoint nearest;
    for (; end != ends.end() && (visit + 1 == visits.end() || end->to < visit[1].from); ++end) {
      nearest.consider<Dim>(track, *end, route.back());
    }
    if (nearest.squared_distance != kInfinity) best.push_back(nearest.location);
  }
  return best;
}

}  // namespace

template <int Dim>
std::vector<Stretch> find_passes(const Curve<Dim>& track, const Curve<Dim>& route,
                                 double distance) {
  distance = std::min(distance, kMaxDistance);
  const Curve<Dim> backward_route = route.reversed();
  // Covers the rounding of a pass's end, from which the search for its start sets out.
  const double rounding = (track.box().magnitude() + distance) * 0x1p-49 + DBL_TRUE_MIN;
  std::vector<Stretch> passes;
  for (const Location& end : best_ends(track, route, distance, Start::kAnywhere)) {
    const Excerpt<Dim> backward(track, {passes.empty() ? Location() : passes.back().to, end}, true);
    std::vector<Location> starts;
    // The first pass certainly has a start, even if its end was a root too flat to place that well.
    for (double slack = rounding; starts.empty() && (slack == rounding || passes.empty());
         slack *= 16) {
      starts = best_ends(backward.curve(), backward_route, distance + slack, Start::kFirstVertex);
    }
    if (!starts.empty()) passes.push_back({backward.in_whole(starts.front()), end});
  }
  // The kernel doubles a lone vertex.
  if (track.size() == 1 && !passes.empty()) return {whole_of(track)};
  return passes;
}

template std::vector<Stretch> find_passes(const Curve<2>&, const Curve<2>&, double);
template std::vector<Stretch> find_passes(const Curve<3>&, const Curve<3>&, double);

}  // namespace frechet

// Works out the cost of a turn from the headings of two arcs.
#include "kernel/map_match/plausibility.h"

namespace frechet {

template <int Dim>
auto Plausibility<Dim>::heading_into(Arc arc) const -> Heading {
  auto& [known, heading] = recent_headings_[arc.index % recent_headings_.size()];
  if (known == arc) return heading;
  known = arc;
  const Point<Dim>& from = roads_.start(arc);
  const Point<Dim> to = roads_.at(arc, scale_ / 5);
  const double length = distance_between(from, to);
  heading = {};
  for (int d = 0; d < Dim && length > 0; ++d) heading[d] = (to[d] - from[d]) / length;
  return heading;
}

template <int Dim>
auto Plausibility<Dim>::heading_out_of(Arc arc, const Heading& before) const -> Heading {
  Heading heading = heading_into(arc.reversed());
  if (heading == Heading{}) return before;
  for (double& coordinate : heading) coordinate = -coordinate;
  return heading;
}

// The cost depends on the angle and not on the edges, so that turning back costs as much on a
// duplicate of the edge.
template <int Dim>
double Plausibility<Dim>::turn(const Heading& from, const Heading& to,
                               const Waypoint<Dim>& next) const {
  if (from == Heading{} || to == Heading{}) return 0;
  const double haversine = squared_distance(from, to) / 4;
  double sharpness = haversine;
  for (int k = 0; k < 3; ++k) sharpness *= sharpness;
  // The root makes a fork cost something, and the constant makes a road of few junctions cheaper.
  const double share = haversine + std::sqrt(haversine) / 2 + 0.02;
  return share * turn_aside(next) + sharpness * turn_back(next);
}

template class Plausibility<2>;
template class Plausibility<3>;

}  // namespace frechet

// Finds a distance as the smallest double at which the decider says yes. An exact lower bound
// (lower_bounds.h) is tried first, since for most real pairs it is the answer.
#include "kernel/measure/distance.h"

#include "kernel/base/margins.h"
#include "kernel/decide/decider.h"
#include "kernel/measure/distance_search.h"
#include "kernel/measure/lower_bounds.h"
#include "kernel/measure/resuming_decider.h"

namespace frechet {

template <int Dim>
double distance(const Curve<Dim>& a, const Curve<Dim>& b) {
  DistanceSearch search(a, b, ResumingDecider<Dim>());
  double bound =
      std::max(point_distance<Dim>(a.front(), b.front()), point_distance<Dim>(a.back(), b.back()));
  if (bound == 0 && search.attains(0)) return 0;
  bound = raise_by_vertices_of_both(a, b, bound);
  return search.attains(bound) ? bound : search.finish();
}

template <int Dim>
double subcurve_distance(const Curve<Dim>& track, const Curve<Dim>& route) {
  const auto contains = [](const auto& space, auto& observer) {
    return decide_contains(space, observer);
  };
  DistanceSearch search(track, route, contains, PushAxes::kTransposed);
  const double bound = raise_by_all_vertices(route, track, 0);
  return search.attains(bound) ? bound : search.finish();
}

template <int Dim>
std::optional<Leash> bottleneck(const Curve<Dim>& a, const Curve<Dim>& b, double distance) {
  if (point_distance<Dim>(a.front(), b.front()) == distance) return Leash();
  if (point_distance<Dim>(a.back(), b.back()) == distance) {
    return Leash{{{a.size() - 1, 0}, {b.size() - 1, 0}}};
  }
  DeadEnds<Dim> observer(a, b, PushAxes::kAsGiven);
  observer.skip_filters();
  observer.skip_repair();
  decide(FreeSpace<Dim>(a, b, next_down(distance)), observer);
  const Opening opening =
      observer.guess(distance * (1 - kBottleneckWindow), distance * (1 + kBottleneckWindow));
  if (opening.distance == kInfinity) return std::nullopt;
  Leash leash;
  leash[opening.axis] = Location::on_segment(opening.segment, opening.fraction);
  leash[1 - opening.axis] = {opening.vertex, 0};
  return leash;
}

template std::optional<Leash> bottleneck(const Curve<2>&, const Curve<2>&, double);
template std::optional<Leash> bottleneck(const Curve<3>&, const Curve<3>&, double);
template double distance(const Curve<2>&, const Curve<2>&);
template double distance(const Curve<3>&, const Curve<3>&);
template double subcurve_distance(const Curve<2>&, const Curve<2>&);
template double subcurve_distance(const Curve<3>&, const Curve<3>&);

}  // namespace frechet

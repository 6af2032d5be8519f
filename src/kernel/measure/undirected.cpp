// Compares two curves in both directions. Reversing a curve copies it, so the one with fewer
// vertices is reversed, and only if the opposite end points are close enough.
#include "kernel/measure/undirected.h"

#include "kernel/decide/within.h"
#include "kernel/exact/predicates.h"
#include "kernel/measure/distance.h"

namespace frechet {
namespace {

template <int Dim>
bool opposite_ends_within(const Curve<Dim>& a, const Curve<Dim>& b, double distance) {
  const Radius radius(distance);
  return Predicates<Dim>::points_within(a.front(), b.back(), radius) &&
         Predicates<Dim>::points_within(a.back(), b.front(), radius);
}

}  // namespace

template <int Dim>
bool within_undirected(const Curve<Dim>& a, const Curve<Dim>& b, double distance) {
  if (a.size() < b.size()) return within_undirected(b, a, distance);
  return within(a, b, distance) ||
         (opposite_ends_within(a, b, distance) && within(a, b.reversed(), distance));
}

template <int Dim>
double distance_undirected(const Curve<Dim>& a, const Curve<Dim>& b) {
  if (a.size() < b.size()) return distance_undirected(b, a);
  const double forward = distance(a, b);
  if (forward == 0 || !opposite_ends_within(a, b, forward)) return forward;
  const Curve<Dim> reversed = b.reversed();
  return within(a, reversed, next_down(forward)) ? distance(a, reversed) : forward;
}

template bool within_undirected(const Curve<2>&, const Curve<2>&, double);
template bool within_undirected(const Curve<3>&, const Curve<3>&, double);
template double distance_undirected(const Curve<2>&, const Curve<2>&);
template double distance_undirected(const Curve<3>&, const Curve<3>&);

}  // namespace frechet

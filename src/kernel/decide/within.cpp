// Compiles the decider once with an observer that does nothing, so that its callers need not
// include it.
#include "kernel/decide/within.h"

#include "kernel/decide/decider.h"

namespace frechet {

template <int Dim>
bool within(const Curve<Dim>& a, const Curve<Dim>& b, double distance) {
  Observer none;
  return decide(FreeSpace<Dim>(a, b, distance), none).within;
}

template <int Dim>
bool contains(const Curve<Dim>& track, const Curve<Dim>& route, double distance) {
  Observer none;
  return decide_contains(FreeSpace<Dim>(track, route, distance), none);
}

template bool contains(const Curve<2>&, const Curve<2>&, double);
template bool contains(const Curve<3>&, const Curve<3>&, double);
template bool within(const Curve<2>&, const Curve<2>&, double);
template bool within(const Curve<3>&, const Curve<3>&, double);

}  // namespace frechet

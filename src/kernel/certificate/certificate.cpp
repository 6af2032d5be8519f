#include "kernel/certificate/certificate.h"

#include "kernel/decide/free_space.h"

namespace frechet {

template <int Dim>
double approximate_position(const CertifiedLocation& spot, const Curve<Dim>& curve,
                            const Curve<Dim>& other, double distance) {
  if (spot.kind == CertifiedLocation::kVertex) return spot.index;
  return spot.index + FreeSpace<Dim>(curve, other, distance)
                          .fraction(0, {segment_slot(spot.index), spot.center},
                                    spot.is_entry() ? Root::kEntry : Root::kExit);
}

template double approximate_position(const CertifiedLocation&, const Curve<2>&, const Curve<2>&,
                                     double);
template double approximate_position(const CertifiedLocation&, const Curve<3>&, const Curve<3>&,
                                     double);

}  // namespace frechet

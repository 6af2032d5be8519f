// Rounds the exact locations of a certificate to positions, for people to read and for pictures.
#include "kernel/certificate/certificate.h"

#include "kernel/decide/free_space.h"

namespace frechet {

template <int Dim>
double approximate_position(const CertifiedLocation& location, const Curve<Dim>& curve,
                            const Curve<Dim>& other, double distance) {
  if (location.kind == CertifiedLocation::kVertex) return location.index;
  return location.index + FreeSpace<Dim>(curve, other, distance)
                              .fraction(0, {segment_slot(location.index), location.center},
                                        location.is_entry() ? Root::kEntry : Root::kExit);
}

template double approximate_position(const CertifiedLocation&, const Curve<2>&, const Curve<2>&,
                                     double);
template double approximate_position(const CertifiedLocation&, const Curve<3>&, const Curve<3>&,
                                     double);

}  // namespace frechet

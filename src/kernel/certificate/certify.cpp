// Runs the ordinary decider with a Witness as its observer, which records what the proof needs.
#include "kernel/certificate/certify.h"

#include "kernel/certificate/witness.h"
#include "kernel/decide/decider.h"

namespace frechet {

template <int Dim>
Certificate certify(const Curve<Dim>& a, const Curve<Dim>& b, double distance) {
  const FreeSpace<Dim> space(a, b, distance);
  Witness witness;
  const Decision decision = decide(space, witness);
  return witness.certificate(space, decision);
}

template Certificate certify(const Curve<2>&, const Curve<2>&, double);
template Certificate certify(const Curve<3>&, const Curve<3>&, double);

}  // namespace frechet

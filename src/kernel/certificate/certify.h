// A decision, with its proof.
#pragma once

#include "kernel/certificate/certificate.h"

namespace frechet {

// Throws CertificateTooLarge.
template <int Dim>
Certificate certify(const Curve<Dim>& a, const Curve<Dim>& b, double distance);

}  // namespace frechet

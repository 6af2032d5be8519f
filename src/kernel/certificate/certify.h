// Decides whether two curves are within a distance, and returns the answer with its proof. This is
// the kernel's side of frechet_certificate.
#pragma once

#include "kernel/certificate/certificate.h"

namespace frechet {

// Throws CertificateTooLarge.
template <int Dim>
Certificate certify(const Curve<Dim>& a, const Curve<Dim>& b, double distance);

}  // namespace frechet

// The certificate checker. It follows the definitions in docs/internals/certificate_format.md in
// exact arithmetic, and shares nothing with the decider but the number type.
#pragma once

#include "kernel/certificate/certificate.h"

namespace frechet {

// Whether the certificate proves its answer. Any certificate may be passed.
template <int Dim>
bool verify(const Curve<Dim>& a, const Curve<Dim>& b, double distance,
            const Certificate& certificate);

}  // namespace frechet

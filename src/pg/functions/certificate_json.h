// Converts between the kernel's certificates and the jsonb that users store.
// docs/internals/certificate_format.md gives the format.
#pragma once

#include <functional>

#include "kernel/certificate/certificate.h"
#include "pg/border/server.h"

namespace frechet::pg {

// `position` gives a location's approximate position, counting from 1. It is written for people to
// read, and the verifier ignores it. `axis` is 0 for the first curve and 1 for the second.
Datum write_certificate(const Certificate& certificate,
                        const std::function<double(int axis, const CertifiedLocation&)>& position);

// Throws SqlError if the value is malformed or too large.
Certificate read_certificate(Datum jsonb);

[[noreturn]] void refuse_large_certificate();

}  // namespace frechet::pg

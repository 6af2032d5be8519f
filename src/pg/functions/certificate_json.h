// Certificates as jsonb. docs/certificates.md gives the format.
#pragma once

#include <functional>

#include "kernel/certificate/certificate.h"
#include "pg/border/server.h"

namespace frechet::pg {

// `position` gives a spot's approximate place, for people, counting from 1.
Datum write_certificate(const Certificate& certificate,
                        const std::function<double(int axis, const CertifiedLocation&)>& position);

// Throws SqlError if the value is malformed or too large.
Certificate read_certificate(Datum jsonb);

[[noreturn]] void refuse_large_certificate();

}  // namespace frechet::pg

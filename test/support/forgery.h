// Attempts to get a false claim past the certificate checker.
#pragma once

#include "kernel/certificate/certificate.h"
#include "support/choices.h"
#include "support/polyline.h"

namespace frechet::test {

// Drops, adds, reorders or moves steps, puts them out of range, or flips the answer.
void damage(Choices& choices, const PolylinePair& pair, Certificate& certificate);

}  // namespace frechet::test

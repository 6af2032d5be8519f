// The points, lengths and parts at positions, for property tests and fuzzers.
#pragma once

#include "support/choices.h"

namespace frechet::test {

// Draws a value whose parts join, pause or leave gaps, and judges the results at some positions by
// walking along its edges.
void check_positions(Choices& choices);

}  // namespace frechet::test

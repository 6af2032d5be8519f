// The guarantee of simplifying with a limit on time, for property tests and fuzzers.
#pragma once

#include "support/choices.h"

namespace frechet::test {

// Each draws a track on a small grid, where ties are common, and judges the result by brute force.
void check_timed_simplifying(Choices& choices);
void check_timed_simplifying_on_globe(Choices& choices);

}  // namespace frechet::test

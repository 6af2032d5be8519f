// Recordings with faults and stops, and the brute-force judges of cleaning and splitting them.
#pragma once

#include "support/choices.h"

namespace frechet::test {

// With 3 dimensions, the points lie on the globe, at times across the antimeridian or a pole. Each
// check makes up a recording of up to 12 runs, of at most `longest_run` fixes each.
template <int Dim>
void check_cleaning(Choices& choices, int longest_run);

// Returns false if it could not judge, as a span was too close to a limit for 16 directions to
// tell.
template <int Dim>
bool check_splitting(Choices& choices, int longest_run);

}  // namespace frechet::test

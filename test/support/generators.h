// Inputs that are hard for the kernel: full of ties, degenerate, or at the limits of doubles.
#pragma once

#include <string>

#include "support/choices.h"
#include "support/polyline.h"

namespace frechet::test {

// Short curves have up to about a dozen segments. The others have about 64 and about 512, on either
// side of the sizes at which the box tree gains a level.
enum class Length { kShort, kMedium, kLong };

// Two curves of ordinary size near the origin.
PolylinePair plain_pair(Choices& choices, int dimensions, Length length);

// The same, often moved, scaled or nudged to where floating point struggles.
PolylinePair any_pair(Choices& choices, int dimensions, Length length);

// Curves whose every vertex is a choice, so that a fuzzer can steer them, and then often distorted.
PolylinePair fuzzed_pair(Choices& choices, int dimensions);

// A smooth, winding route in steps of 1.
Polyline route(Choices& choices, int dimensions, int segments);

// A recording of a route, at an uneven pace and with each coordinate off by up to `noise`.
Polyline recording(Choices& choices, int dimensions, const Polyline& route, int segments,
                   double noise);

// Distances to decide at: the ties around `critical`, ties that do not settle the answer, and
// distances in no special place. Finite and not negative.
std::vector<double> distances_around(Choices& choices, const PolylinePair& pair, double critical);

// Moves a value by a number of doubles.
double nudged(double value, int steps);

std::string describe(const PolylinePair& pair);

}  // namespace frechet::test

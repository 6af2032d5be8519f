// Closed curves: both walkers go once round, and may start anywhere. Each curve must end on its
// first vertex.
#pragma once

#include "kernel/curve/curve.h"

namespace frechet {

// Whether both curves must be followed in the order of their vertices, or one may be reversed.
enum class WaysRound { kSame, kEither };

// Converts the argument `directed` of the SQL functions.
constexpr WaysRound ways_round(bool directed) {
  return directed ? WaysRound::kSame : WaysRound::kEither;
}

// Exact, ties included. O(n + m) memory. A crossing has O(nm) places to be pushed to, which bounds
// the pushes by O(nm (n + m)); real rings take about linear time.
template <int Dim>
bool within_closed(const Curve<Dim>& a, const Curve<Dim>& b, double distance, WaysRound ways);

// The smallest double for which within_closed() holds.
template <int Dim>
double distance_closed(const Curve<Dim>& a, const Curve<Dim>& b, WaysRound ways);

}  // namespace frechet

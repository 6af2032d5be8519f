// The Fréchet distance of closed curves, or *rings*: each is followed once round, from any start.
// Each curve must end on its first vertex. The method is the lowest traversal
// (decide/lowest_traversal.h), with its end tied to its start.
#pragma once

#include "kernel/curve/curve.h"

namespace frechet {

// Whether both curves must be followed in the order of their vertices, or one may be reversed.
enum class WaysRound { kSame, kEither };

// Converts the argument `directed` of the SQL functions.
constexpr WaysRound ways_round(bool directed) {
  return directed ? WaysRound::kSame : WaysRound::kEither;
}

// Whether the rings are within the distance for some choice of starts. The answer is exact, ties
// included, and takes O(n + m) memory. A crossing has O(nm) locations to be pushed to, which bounds
// the pushes by O(nm (n + m)); real rings take about linear time.
template <int Dim>
bool within_closed(const Curve<Dim>& a, const Curve<Dim>& b, double distance, WaysRound ways);

// The smallest double for which within_closed() is true.
template <int Dim>
double distance_closed(const Curve<Dim>& a, const Curve<Dim>& b, WaysRound ways);

}  // namespace frechet

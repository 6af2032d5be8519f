// Closed curves: both walkers go once round, and may start anywhere. Each curve must end on its
// first vertex. Unless `directed`, one of them may go round backwards.
#pragma once

#include "kernel/curve/curve.h"

namespace frechet {

// Exact, ties included. O(n + m) memory. A crossing has O(nm) places to be pushed to, which bounds
// the pushes by O(nm (n + m)); real rings take about linear time.
template <int Dim>
bool within_closed(const Curve<Dim>& a, const Curve<Dim>& b, double distance, bool directed);

// The smallest double for which within_closed() holds.
template <int Dim>
double distance_closed(const Curve<Dim>& a, const Curve<Dim>& b, bool directed);

}  // namespace frechet

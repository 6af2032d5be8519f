// Removes *strays*: edges that run beside far busier ones, or end near them. Among hundreds of
// trips, a few are always further off their road than the distance, and each would otherwise leave
// an edge.
#pragma once

#include "kernel/network/graph.h"

namespace frechet {

// A stray stays within twice the distance of edges that have six times its traffic. A side street
// that leaves them at an angle is none. Throws NetworkFault.
template <int Dim>
void drop_strays(Graph<Dim>& graph, double distance);

}  // namespace frechet

// Tracks for building a network from, and what every network must keep to.
#pragma once

#include "kernel/network/network.h"
#include "support/choices.h"

namespace frechet::test {

using Tracks = std::vector<Recording<2>>;
using Network = std::vector<NetworkEdge<2>>;

// Builds a network, and throws unless it is a proper graph with proper counts, and the same for the
// tracks in reverse order.
Network checked_network(const Tracks& tracks, double distance, int min_tracks = 1);

// Does that for a few wild tracks, often on a grid that makes ties, and at any scale.
void check_any_network(Choices& choices);

}  // namespace frechet::test

// Turns the passes along a graph's edges into counts, and cuts out what too few tracks take.
//
// Trips start and end anywhere, so the traffic changes along an edge. Each segment therefore has
// its own number of tracks, and is *rare* if that is under `min_tracks`.
#pragma once

#include "kernel/network/passes.h"

namespace frechet {

// How often the tracks pass one place, forward and backward, and which do, ascending.
struct Count {
  std::array<int, 2> passes{};
  std::vector<int> tracks;
};

// Removes the rare stretches, with their traffic. One of up to twice the distance may stay, as it
// is finer than the network's detail. Returns the chains that are left.
template <int Dim>
std::vector<Chain> drop_rare_stretches(Graph<Dim>& graph, std::vector<EdgeTraffic<Dim>>& traffic,
                                       int min_tracks, double distance);

// Counts at the middle of a chain that drop_rare_stretches() returned. Where the traffic dips just
// there, as between two halves of a trip, it counts beside the dip.
template <int Dim>
Count count_at_middle(const Graph<Dim>& graph, const std::vector<EdgeTraffic<Dim>>& traffic,
                      const Chain& chain, int min_tracks, double distance);

}  // namespace frechet

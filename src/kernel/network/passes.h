// Matches trips to a graph, to count how often they pass along its edges, and to move each edge to
// where they typically do.
#pragma once

#include <vector>

#include "kernel/network/graph.h"

namespace frechet {

template <int Dim>
struct Trip {
  Vertices<Dim> samples;
  // The number of the track that it is part of.
  int track;
};

// A trip along a piece of an edge, between two offsets from the edge's source. It runs backward if
// `from` is the greater.
struct Pass {
  int track;
  double from;
  double to;
};

// What the trips say of one edge.
template <int Dim>
struct EdgeTraffic {
  // The weighted sum of the trips' offsets from one vertex of the edge.
  struct Pull {
    Point<Dim> offsets;
    double weight;
  };

  std::vector<Pass> passes;
  std::vector<Pull> pulls;
};

// Returns the traffic of each edge. No piece of a trip is in two passes. The edges' vertices must
// be about half the distance apart.
template <int Dim>
std::vector<EdgeTraffic<Dim>> traffic_on(const Graph<Dim>& graph,
                                         const std::vector<Trip<Dim>>& trips, double distance);

// Moves an edge's inner vertices to the mean of the trips beside them.
template <int Dim>
void move_to_mean(Vertices<Dim>& line, const EdgeTraffic<Dim>& traffic);

}  // namespace frechet

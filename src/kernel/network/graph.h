// A network as it is being built, and the steps that tidy its shape.
#pragma once

#include <vector>

#include "kernel/map_match/roads.h"
#include "kernel/network/trips.h"

namespace frechet {

// A dead end must be this many distances long to stay, and a loop must lead this far away.
constexpr double kLeastDetail = 1.5;

template <int Dim>
struct GraphEdge {
  // Its source and its target.
  std::array<int, 2> nodes;
  // It starts and ends exactly at the nodes' points.
  Vertices<Dim> line;
  // About how often trips pass along it.
  double traffic = 0;
};

template <int Dim>
using Graph = std::vector<GraphEdge<Dim>>;

// An edge in the direction from its node `start`, which is 0 or 1, to its other.
struct EdgeEnd {
  int edge;
  int start;
};

// A path of edges whose inner nodes are no junctions.
using Chain = std::vector<EdgeEnd>;

// For each node, the edges that leave it. A loop is there twice.
template <int Dim>
std::vector<std::vector<EdgeEnd>> ends_by_node(const Graph<Dim>& graph);

// Returns the longest chains. Each edge is in just one.
template <int Dim>
std::vector<Chain> chains_of(const Graph<Dim>& graph);

// Makes one edge of a chain.
template <int Dim>
GraphEdge<Dim> joined(const Graph<Dim>& graph, const Chain& chain);

// Makes one edge of each chain.
template <int Dim>
void join_chains(Graph<Dim>& graph);

template <int Dim>
void remove_edges(Graph<Dim>& graph, const std::vector<bool>& is_removed);

// Takes the zigzag out of each edge, by a moving average of three vertices.
template <int Dim>
void smooth(Graph<Dim>& graph);

// Fills `roads` with the edges, as two-way ones and in the same order. Throws NetworkFault.
template <int Dim>
void add_as_roads(const Graph<Dim>& graph, Roads<Dim>& roads);

// Joins chains, and removes the detail that is finer than the distance: short dead ends, small
// loops and doubled edges. Junctions that a short edge connects become one.
template <int Dim>
void tidy(Graph<Dim>& graph, double distance);

// Moves each junction towards where its edges would meet if they ran straight on. The mean of the
// trips there would be drawn aside by those that cut the corner.
template <int Dim>
void place_junctions(Graph<Dim>& graph, double distance);

}  // namespace frechet

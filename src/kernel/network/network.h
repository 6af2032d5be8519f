// Builds the network that some tracks travel, with no road map. This is map construction.
//
// The tracks are cleaned into trips (trips.h). A graph is grown to follow them all (growth.h), and
// tidied (strays.h, graph.h). It is then grown again from its own edges, busiest first, which
// merges those that have come together. The trips are matched to it twice (passes.h): to move each
// edge to their mean, and to count them (counts.h).
#pragma once

#include "kernel/network/passes.h"

namespace frechet {

template <int Dim>
struct NetworkEdge {
  // Nodes are numbered from 0, as they first appear. Lines meet exactly at their nodes.
  std::array<int, 2> nodes;
  // How often the tracks pass the edge's middle, forward and backward, and which do, ascending.
  std::array<int, 2> counts;
  std::vector<int> tracks;
  Vertices<Dim> line;
};

// Every member may throw NetworkFault. 3D points are taken to be Earth-centred.
template <int Dim>
class NetworkBuilder {
 public:
  // The distance must be above 0.
  explicit NetworkBuilder(double distance) : distance_(std::min(distance, kMaxDistance)) {}

  // Adds one line of the track with this number. The order of the calls changes no result.
  void add(int track, Recording<Dim> recording);

  // Returns the edges that at least `min_tracks` tracks take.
  std::vector<NetworkEdge<Dim>> build(int min_tracks);

 private:
  Graph<Dim> grow(Graph<Dim> seed) const;
  void refine(Graph<Dim>& graph, int min_tracks) const;

  double distance_;
  int64_t samples_left_ = kMaxSamples;
  std::vector<Trip<Dim>> trips_;
};

extern template class NetworkBuilder<2>;
extern template class NetworkBuilder<3>;

}  // namespace frechet

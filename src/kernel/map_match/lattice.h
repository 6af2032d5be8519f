// Remembers the walks that Viterbi's algorithm passed over, to tell how sure its choice is.
//
// The *lattice* is the graph of all that the search tried. A node is a state of the search, and a
// link one way into it. The *slack* of a node is how much more the best walk through it costs than
// the best walk of all. This is the max-marginal of soft-output Viterbi decoding.
#pragma once

#include <vector>

#include "kernel/base/location.h"

namespace frechet {

// The best walk that places the waypoint at a vertex of the track on an edge.
struct Rival {
  static constexpr int kNoEdge = -1;

  int vertex;
  // kNoEdge if the walk skips the waypoint.
  int edge;
  // In units of slack (plausibility.h).
  float slack;
};

class Lattice {
 public:
  static constexpr int kNoNode = -1;
  // A walk with more of those units is no rival.
  static constexpr double kMostSlack = 64;

  // Adds a node that places a waypoint, whose unit of slack is `unit`.
  int add_node(int vertex, int edge, double unit);
  // Adds a node on the way between two waypoints.
  int add_passage() { return add_node(0, Rival::kNoEdge, 0); }
  // `cost` is that of the whole walk into `to` by this link. Only differences among the links into
  // one node count. A walk begins at kNoNode.
  void link(int from, int to, double cost);

  // Whether it is time to settle the lattice so far, to bound its memory.
  bool is_full() const;
  // Works out the slack of every node, given the node into which all walks end, and forgets them.
  void settle(int end);
  // In the order of their vertices.
  std::vector<Rival> take_rivals() { return std::move(rivals_); }

 private:
  struct Node {
    Rival rival;
    double unit;
    double least_cost;
    int last_link;
  };
  struct Link {
    int from;
    // The link before this one into the same node, or -1.
    int previous;
    double cost;
  };

  std::vector<Node> nodes_;
  std::vector<Link> links_;
  std::vector<Rival> rivals_;
};

}  // namespace frechet

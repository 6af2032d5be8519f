// A road network: edges with their shapes, how they join, and which of them pass near a point. It
// is a directed graph with adjacency arrays, and an R-tree over the edges' segments.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"

namespace frechet {

// These limits keep a network, with all that its searches need, to a few gigabytes at worst.
constexpr int kMaxEdges = 2'000'000;
constexpr int kMaxNetworkVertices = 20'000'000;

// An edge in one direction. Its segments are numbered in that direction, and an *offset* is a
// length along it from its start.
struct Arc {
  int index;

  static Arc forward_on(int edge) { return {2 * edge}; }
  int edge() const { return index >> 1; }
  bool forward() const { return (index & 1) == 0; }
  Arc reversed() const { return {index ^ 1}; }
  bool operator==(Arc other) const { return index == other.index; }
};

// What is known of an edge besides its shape.
struct EdgeRules {
  // Of two equally good edges, the one with the lower id is taken.
  int64_t id = 0;
  // These say in which directions the edge may be taken.
  bool forward = true;
  bool backward = true;
  // The ids of the source and target nodes. Either every edge has them, or none does, and then
  // edges join where their end points are equal.
  std::optional<std::array<int64_t, 2>> nodes;
};

// A point of an arc at which the distance to some given point has a local minimum.
struct Contact {
  Arc arc;
  double offset;
  double distance;
};

template <int Dim>
class Roads {
 public:
  Roads();
  ~Roads();

  // Edges are numbered as they are added. The caller must keep to kMaxEdges and
  // kMaxNetworkVertices.
  void add(const Curve<Dim>& shape, const EdgeRules& rules);
  // Builds the graph and the R-tree, in O(n log n). Call it after the last add(), and before any
  // search. An edge that only repeats one with a lower id is then allowed in neither direction.
  void connect();

  int edges() const { return static_cast<int>(edges_.size()); }
  int nodes() const { return static_cast<int>(components_.size()); }
  int vertices() const { return static_cast<int>(vertices_.size()); }
  int64_t id(int edge) const { return edges_[edge].id; }
  // Orders arcs in a way that does not depend on the order in which they were added.
  bool precedes(Arc a, Arc b) const {
    return std::pair(id(a.edge()), a.index) < std::pair(id(b.edge()), b.index);
  }

  bool allows(Arc arc) const { return edges_[arc.edge()].allowed[arc.index & 1]; }
  int node_after(Arc arc) const { return edges_[arc.edge()].nodes[arc.forward() ? 1 : 0]; }
  int count_after(Arc arc) const {
    return first_leaving_[node_after(arc) + 1] - first_leaving_[node_after(arc)];
  }
  // Whether any edges lead from one to the other, in whichever direction they may be taken.
  bool are_connected(Arc a, Arc b) const {
    return components_[node_after(a)] == components_[node_after(b)];
  }
  // Visits the allowed arcs that leave the node at which this one ends.
  template <class Visit>
  void for_each_after(Arc arc, const Visit& visit) const {
    const int node = node_after(arc);
    for (int k = first_leaving_[node]; k < first_leaving_[node + 1]; ++k) visit(leaving_[k]);
  }

  int segments(Arc arc) const { return edges_[arc.edge()].last - edges_[arc.edge()].first; }
  double length(Arc arc) const { return offsets_[edges_[arc.edge()].last]; }
  const Point<Dim>& vertex(Arc arc, int k) const { return vertices_[index_of(arc, k)]; }
  const Point<Dim>& start(Arc arc) const { return vertex(arc, 0); }
  const Point<Dim>& end(Arc arc) const { return start(arc.reversed()); }
  double offset(Arc arc, int k) const {
    return arc.forward() ? offsets_[index_of(arc, k)] : length(arc) - offsets_[index_of(arc, k)];
  }
  double offset(Arc arc, int segment, double fraction) const {
    const double from = offset(arc, segment);
    const double to = offset(arc, segment + 1);
    return fraction >= 1 ? to : std::min(from + fraction * (to - from), to);
  }
  // Converts an offset to a location, in O(log segments). The offsets 0 and length() give exactly
  // the arc's ends.
  Location locate(Arc arc, double offset) const;
  Point<Dim> at(Arc arc, double offset) const;
  // A point of an arc, and the unit vector along it there, which is zero on a segment of no length.
  struct Pose {
    Point<Dim> point;
    Point<Dim> direction;
  };
  Pose pose(Arc arc, double offset) const;
  std::vector<Point<Dim>> between(Arc arc, double from, double to) const;

  // Finds the contacts within the radius on allowed arcs. They are sorted by precedes(), and then
  // by offset.
  void find_contacts(const Point<Dim>& center, double radius, std::vector<Contact>& found) const;
  std::optional<Contact> nearest_contact(const Point<Dim>& center, double radius) const;

 private:
  struct EdgeRecord {
    int64_t id;
    int first;
    int last;
    std::array<int, 2> nodes;
    std::array<bool, 2> allowed;
  };
  struct Tree;

  int index_of(Arc arc, int k) const {
    const EdgeRecord& edge = edges_[arc.edge()];
    return arc.forward() ? edge.first + k : edge.last - k;
  }
  int number_nodes();
  void find_components(int nodes);
  bool stands_for(Arc arc, Arc other) const;
  void hide_duplicates();

  std::vector<EdgeRecord> edges_;
  std::vector<Point<Dim>> vertices_;
  // For each vertex, the length of its edge up to there.
  std::vector<double> offsets_;
  // Each edge's source and target, kept only until connect().
  std::vector<int64_t> given_nodes_;
  // The allowed arcs, grouped by the node that they leave.
  std::vector<Arc> leaving_;
  std::vector<int> first_leaving_;
  // For each node, the least one that it is connected to.
  std::vector<int> components_;
  std::unique_ptr<Tree> tree_;
};

extern template class Roads<2>;
extern template class Roads<3>;

}  // namespace frechet

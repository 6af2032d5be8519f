// Tests each edge's vertices against an R-tree of all edges, and then restores what is needed to
// keep the rest connected.
#include "kernel/network/strays.h"

#include "kernel/base/interrupt.h"
#include "kernel/base/vectors.h"

namespace frechet {
namespace {

// Where dropping edges would make a dead end, keeps the fewest of them that lead on to another kept
// edge. This is breadth-first search, and gives up where strays are very many.
template <int Dim>
void keep_connections(const Graph<Dim>& graph, const std::vector<std::vector<EdgeEnd>>& ends,
                      std::vector<bool>& is_dropped) {
  constexpr size_t kMostSteps = 64;
  const auto kept_at = [&](int node) {
    poll_interrupt(16);
    return std::count_if(ends[node].begin(), ends[node].end(),
                         [&](const EdgeEnd& end) { return !is_dropped[end.edge]; });
  };
  struct Step {
    int node;
    int edge;
    size_t previous;
  };
  std::vector<Step> steps;
  for (int node = 0; node < static_cast<int>(ends.size()); ++node) {
    if (kept_at(node) != 1) continue;
    steps = {{node, -1, 0}};
    for (size_t k = 0; k < std::min(steps.size(), kMostSteps); ++k) {
      if (steps[k].node != node && kept_at(steps[k].node) > 0) {
        for (size_t back = k; back > 0; back = steps[back].previous)
          is_dropped[steps[back].edge] = false;
        break;
      }
      for (const EdgeEnd& end : ends[steps[k].node]) {
        if (is_dropped[end.edge] && end.edge != steps[k].edge)
          steps.push_back({graph[end.edge].nodes[1 - end.start], end.edge, k});
      }
    }
  }
}

}  // namespace

template <int Dim>
void drop_strays(Graph<Dim>& graph, double distance) {
  constexpr double kReach = 2;
  constexpr double kLeastRatio = 6;
  join_chains(graph);
  Roads<Dim> roads;
  add_as_roads(graph, roads);
  const std::vector<std::vector<EdgeEnd>> ends = ends_by_node(graph);
  std::vector<bool> is_stray(graph.size());
  std::vector<Contact> contacts;
  for (size_t k = 0; k < graph.size(); ++k) {
    const auto& [nodes, line, traffic] = graph[k];
    // How far the edge advances along the busier ones, which is little for a side street.
    double along = 0;
    size_t vertex = 1;
    for (; vertex < line.size(); ++vertex) {
      roads.find_contacts(line[vertex], kReach * distance, contacts);
      const Contact* nearest = nullptr;
      for (const Contact& contact : contacts) {
        if (graph[contact.arc.edge()].traffic >= kLeastRatio * traffic &&
            (nearest == nullptr || contact.distance < nearest->distance)) {
          nearest = &contact;
        }
      }
      if (nearest == nullptr) break;
      along += std::abs(dot(difference(line[vertex], line[vertex - 1]),
                            roads.pose(nearest->arc, nearest->offset).direction));
    }
    const bool is_dead_end = ends[nodes[0]].size() == 1 || ends[nodes[1]].size() == 1;
    is_stray[k] = vertex == line.size() && (is_dead_end || 2 * along >= polyline_length(line));
  }
  keep_connections(graph, ends, is_stray);
  remove_edges(graph, is_stray);
}

template void drop_strays(Graph<2>&, double);
template void drop_strays(Graph<3>&, double);

}  // namespace frechet

// Each step of tidying can make work for the others, so they repeat until the edges are no fewer.
#include "kernel/network/graph.h"

#include <map>
#include <utility>

#include "kernel/base/interrupt.h"
#include "kernel/base/vectors.h"
#include "kernel/decide/within.h"

namespace frechet {
namespace {

// Two edges between the same nodes are one if they are this many distances apart, or fewer.
constexpr double kTwinOffset = 1.25;
// Any other edge must be this many distances long, which leaves room for it to shrink when it is
// resampled.
constexpr double kLeastEdge = 1.1;

template <int Dim>
const Point<Dim>& point_of(const Graph<Dim>& graph, const EdgeEnd& end) {
  return end.start == 0 ? graph[end.edge].line.front() : graph[end.edge].line.back();
}

template <int Dim>
Vertices<Dim> line_from(const Graph<Dim>& graph, const EdgeEnd& end) {
  const Vertices<Dim>& line = graph[end.edge].line;
  poll_interrupt(static_cast<int64_t>(line.size()));
  return end.start == 0 ? line : Vertices<Dim>(line.rbegin(), line.rend());
}

// Starts a line at another point, and drops its first vertices while they are within `clearance` of
// that, which would make a kink.
template <int Dim>
void move_start(Vertices<Dim>& line, const Point<Dim>& point, double clearance) {
  auto first = line.begin() + 1;
  while (first + 1 < line.end() && first - line.begin() < line.end() - first &&
         distance_between(*first, point) < clearance) {
    ++first;
  }
  *--first = point;
  line.erase(line.begin(), first);
}

template <int Dim>
void move_end(Graph<Dim>& graph, const EdgeEnd& end, const Point<Dim>& point, double clearance) {
  Vertices<Dim>& line = graph[end.edge].line;
  if (end.start == 1) std::reverse(line.begin(), line.end());
  move_start<Dim>(line, point, clearance);
  if (end.start == 1) std::reverse(line.begin(), line.end());
  poll_interrupt(static_cast<int64_t>(line.size()));
}

// Whether a line stays within `radius` of a point.
template <int Dim>
bool stays_near(const Vertices<Dim>& line, const Point<Dim>& point, double radius) {
  return std::all_of(line.begin(), line.end(), [&](const Point<Dim>& vertex) {
    return distance_between(vertex, point) <= radius;
  });
}

// Of two edges between the same nodes that are close together, the busier stays.
template <int Dim>
void drop_fine_detail(Graph<Dim>& graph, double distance) {
  const std::vector<std::vector<EdgeEnd>> ends = ends_by_node(graph);
  std::vector<bool> is_dropped(graph.size());
  std::map<std::pair<int, int>, std::vector<int>> by_nodes;
  for (int k = 0; k < static_cast<int>(graph.size()); ++k) {
    poll_interrupt(64);
    const auto& [nodes, line, traffic] = graph[k];
    if (nodes[0] == nodes[1]) {
      is_dropped[k] = stays_near<Dim>(line, line.front(), kLeastDetail * distance);
      continue;
    }
    if (ends[nodes[0]].size() == 1 || ends[nodes[1]].size() == 1) {
      is_dropped[k] = polyline_length(line) < kLeastDetail * distance;
      continue;
    }
    std::vector<int>& earlier = by_nodes[std::minmax(nodes[0], nodes[1])];
    const auto twin = std::find_if(earlier.begin(), earlier.end(), [&](int other) {
      const EdgeEnd same_way = {other, graph[other].nodes[0] == graph[k].nodes[0] ? 0 : 1};
      return within(Curve<Dim>(graph[k].line), Curve<Dim>(line_from(graph, same_way)),
                    kTwinOffset * distance);
    });
    if (twin == earlier.end()) {
      earlier.push_back(k);
      continue;
    }
    int& other = *twin;
    const double both = traffic + graph[other].traffic;
    is_dropped[traffic > graph[other].traffic ? std::exchange(other, k) : k] = true;
    graph[other].traffic = both;
  }
  remove_edges(graph, is_dropped);
}

// The shortest go first. A node is merged only once in a round, and the next round measures its
// edges anew, so a run of short edges does not shrink to a point.
template <int Dim>
void contract_short_edges(Graph<Dim>& graph, double distance) {
  const std::vector<std::vector<EdgeEnd>> ends = ends_by_node(graph);
  std::vector<std::pair<double, int>> by_length;
  for (int k = 0; k < static_cast<int>(graph.size()); ++k) {
    const double length = polyline_length(graph[k].line);
    if (length < kLeastEdge * distance && graph[k].nodes[0] != graph[k].nodes[1])
      by_length.emplace_back(length, k);
    poll_interrupt(static_cast<int64_t>(graph[k].line.size()));
  }
  std::sort(by_length.begin(), by_length.end());
  std::vector<bool> is_merged(ends.size());
  std::vector<bool> is_contracted(graph.size());
  for (const auto& [length, k] : by_length) {
    const std::array<int, 2> nodes = graph[k].nodes;
    if (is_merged[nodes[0]] || is_merged[nodes[1]]) continue;
    is_merged[nodes[0]] = is_merged[nodes[1]] = is_contracted[k] = true;
    std::array<double, 2> weights{};
    for (const int side : {0, 1}) {
      for (const EdgeEnd& end : ends[nodes[side]]) weights[side] += 1 + graph[end.edge].traffic;
    }
    const Point<Dim> middle = interpolate(graph[k].line.front(), graph[k].line.back(),
                                          weights[1] / (weights[0] + weights[1]));
    for (const int node : nodes) {
      for (const EdgeEnd& end : ends[node]) {
        graph[end.edge].nodes[end.start] = nodes[0];
        move_end<Dim>(graph, end, middle, distance / 2);
      }
    }
  }
  remove_edges(graph, is_contracted);
}

// The first vertex of a line that is `radius` from its start, if there is one before its last.
template <int Dim>
const Point<Dim>* first_beyond(const Vertices<Dim>& line, double radius) {
  const auto found = std::find_if(line.begin(), line.end() - 1, [&](const Point<Dim>& vertex) {
    return distance_between(vertex, line.front()) >= radius;
  });
  return found == line.end() - 1 ? nullptr : &*found;
}

}  // namespace

template <int Dim>
std::vector<std::vector<EdgeEnd>> ends_by_node(const Graph<Dim>& graph) {
  std::vector<std::vector<EdgeEnd>> ends;
  for (int edge = 0; edge < static_cast<int>(graph.size()); ++edge) {
    for (const int start : {0, 1}) {
      const size_t node = graph[edge].nodes[start];
      if (node >= ends.size()) ends.resize(node + 1);
      ends[node].push_back({edge, start});
    }
    poll_interrupt(16);
  }
  return ends;
}

template <int Dim>
std::vector<Chain> chains_of(const Graph<Dim>& graph) {
  const std::vector<std::vector<EdgeEnd>> ends = ends_by_node(graph);
  std::vector<bool> is_taken(graph.size());
  std::vector<Chain> chains;
  const auto follow = [&](EdgeEnd end) {
    if (is_taken[end.edge]) return;
    Chain& chain = chains.emplace_back();
    while (!is_taken[end.edge]) {
      poll_interrupt(8);
      is_taken[end.edge] = true;
      chain.push_back(end);
      const std::vector<EdgeEnd>& next = ends[graph[end.edge].nodes[1 - end.start]];
      if (next.size() == 2) end = next[next[0].edge == end.edge ? 1 : 0];
    }
  };
  for (const std::vector<EdgeEnd>& leaving : ends) {
    if (leaving.size() != 2) std::for_each(leaving.begin(), leaving.end(), follow);
  }
  // What is left are rings.
  for (int edge = 0; edge < static_cast<int>(graph.size()); ++edge) follow({edge, 0});
  return chains;
}

template <int Dim>
GraphEdge<Dim> joined(const Graph<Dim>& graph, const Chain& chain) {
  GraphEdge<Dim> result = {{graph[chain.front().edge].nodes[chain.front().start],
                            graph[chain.back().edge].nodes[1 - chain.back().start]},
                           {point_of(graph, chain.front())}};
  for (const EdgeEnd& end : chain) {
    const Vertices<Dim> line = line_from(graph, end);
    result.line.insert(result.line.end(), line.begin() + 1, line.end());
    result.traffic += graph[end.edge].traffic * static_cast<double>(line.size() - 1);
  }
  result.traffic /= static_cast<double>(result.line.size() - 1);
  return result;
}

template <int Dim>
void add_as_roads(const Graph<Dim>& graph, Roads<Dim>& roads) {
  for (const auto& [nodes, line, traffic] : graph) {
    if (roads.edges() == kMaxEdges || roads.vertices() + line.size() > kMaxNetworkVertices)
      throw NetworkFault{NetworkFault::kTooManyStations};
    roads.add(Curve<Dim>(line.data(), static_cast<int>(line.size())),
              {roads.edges(), /*forward=*/true, /*backward=*/true, {{nodes[0], nodes[1]}}});
  }
  roads.connect();
}

template <int Dim>
void join_chains(Graph<Dim>& graph) {
  Graph<Dim> result;
  for (const Chain& chain : chains_of(graph)) result.push_back(joined(graph, chain));
  graph = std::move(result);
}

template <int Dim>
void remove_edges(Graph<Dim>& graph, const std::vector<bool>& is_removed) {
  Graph<Dim> kept;
  for (size_t k = 0; k < graph.size(); ++k) {
    if (!is_removed[k]) kept.push_back(std::move(graph[k]));
  }
  graph = std::move(kept);
}

template <int Dim>
void smooth(Graph<Dim>& graph) {
  for (GraphEdge<Dim>& edge : graph) {
    const Vertices<Dim> rough = edge.line;
    for (size_t k = 1; k + 1 < rough.size(); ++k)
      edge.line[k] = interpolate(rough[k], interpolate(rough[k - 1], rough[k + 1], 0.5), 0.5);
    poll_interrupt(static_cast<int64_t>(4 * rough.size()));
  }
}

template <int Dim>
void tidy(Graph<Dim>& graph, double distance) {
  // Each round about halves the runs of short edges, so this many are seldom needed.
  constexpr int kMostRounds = 32;
  join_chains(graph);
  for (int round = 0; round < kMostRounds; ++round) {
    const size_t before = graph.size();
    drop_fine_detail(graph, distance);
    join_chains(graph);
    contract_short_edges(graph, distance);
    join_chains(graph);
    if (graph.size() == before) break;
  }
}

// This is least squares by repeated projection. A pull towards the old point holds the junction
// where the edges are nearly parallel.
template <int Dim>
void place_junctions(Graph<Dim>& graph, double distance) {
  constexpr int kRounds = 16;
  constexpr double kPull = 0.3;
  for (const std::vector<EdgeEnd>& ends : ends_by_node(graph)) {
    if (ends.size() < 3) continue;
    const Point<Dim> old = point_of(graph, ends[0]);
    // A point on each edge, and the unit vector along it there.
    std::vector<std::array<Point<Dim>, 2>> approaches;
    for (const EdgeEnd& end : ends) {
      const Vertices<Dim> line = line_from(graph, end);
      const Point<Dim>* near = first_beyond<Dim>(line, distance);
      const Point<Dim>* far = first_beyond<Dim>(line, 2 * distance);
      if (far == nullptr || *far == *near) continue;
      approaches.push_back(
          {*near, plus_scaled({}, 1 / distance_between(*near, *far), difference(*far, *near))});
    }
    Point<Dim> point = old;
    for (int round = 0; round < kRounds; ++round) {
      Point<Dim> shift = plus_scaled({}, kPull, difference(old, point));
      for (const auto& [origin, direction] : approaches) {
        const Point<Dim> offset = difference(origin, point);
        shift = vector_sum(shift, plus_scaled(offset, -dot(offset, direction), direction));
      }
      point = plus_scaled(point, 1 / (kPull + static_cast<double>(approaches.size())), shift);
    }
    point = interpolate(old, point, distance / std::max(distance_between(old, point), distance));
    for (const EdgeEnd& end : ends) move_end<Dim>(graph, end, point, 0.7 * distance);
  }
}

template std::vector<std::vector<EdgeEnd>> ends_by_node(const Graph<2>&);
template std::vector<std::vector<EdgeEnd>> ends_by_node(const Graph<3>&);
template std::vector<Chain> chains_of(const Graph<2>&);
template std::vector<Chain> chains_of(const Graph<3>&);
template GraphEdge<2> joined(const Graph<2>&, const Chain&);
template GraphEdge<3> joined(const Graph<3>&, const Chain&);
template void join_chains(Graph<2>&);
template void join_chains(Graph<3>&);
template void remove_edges(Graph<2>&, const std::vector<bool>&);
template void remove_edges(Graph<3>&, const std::vector<bool>&);
template void add_as_roads(const Graph<2>&, Roads<2>&);
template void add_as_roads(const Graph<3>&, Roads<3>&);
template void smooth(Graph<2>&);
template void smooth(Graph<3>&);
template void tidy(Graph<2>&, double);
template void tidy(Graph<3>&, double);
template void place_junctions(Graph<2>&, double);
template void place_junctions(Graph<3>&, double);

}  // namespace frechet

// Runs the rounds, and makes a numbered edge of each chain that is left.
#include "kernel/network/network.h"

#include <unordered_map>

#include "kernel/base/interrupt.h"
#include "kernel/base/vectors.h"
#include "kernel/network/counts.h"
#include "kernel/network/growth.h"
#include "kernel/network/strays.h"
#include "kernel/simplify/simplification.h"

namespace frechet {
namespace {

template <int Dim>
void prepare_for_matching(Graph<Dim>& graph, double distance) {
  tidy(graph, distance);
  for (GraphEdge<Dim>& edge : graph) edge.line = resampled<Dim>(edge.line, distance / 2);
}

template <int Dim>
Vertices<Dim> simplified(const Vertices<Dim>& line, double tolerance) {
  Vertices<Dim> result;
  for (const int vertex : simplify_within(Curve<Dim>(line), tolerance))
    result.push_back(line[vertex]);
  return result;
}

}  // namespace

template <int Dim>
void NetworkBuilder<Dim>::add(int track, Recording<Dim> recording) {
  for (Vertices<Dim>& samples : trips_of(std::move(recording), distance_, samples_left_))
    trips_.push_back({std::move(samples), track});
}

// Leaps come last and shortest first, since a short one cuts fewer corners. One is drawn straight
// only if the graph has no way for it by then.
template <int Dim>
Graph<Dim> NetworkBuilder<Dim>::grow(Graph<Dim> seed) const {
  GrowingGraph<Dim> growing(distance_);
  const auto add_line = [&](const Vertices<Dim>& line, double weight) {
    const Vertices<Dim> samples = resampled<Dim>(line, distance_ / 2);
    growing.add(samples.data(), static_cast<int>(samples.size()), weight);
  };
  std::stable_sort(seed.begin(), seed.end(),
                   [](const auto& a, const auto& b) { return a.traffic > b.traffic; });
  // The seed only lays the stations out. Where they move to is for the trips to say.
  constexpr double kSeedWeight = 0.01;
  for (const GraphEdge<Dim>& edge : seed) add_line(edge.line, kSeedWeight);

  std::vector<std::pair<double, const Point<Dim>*>> leaps;
  for (const Trip<Dim>& trip : trips_) {
    const Point<Dim>* samples = trip.samples.data();
    const int count = static_cast<int>(trip.samples.size());
    for (int first = 0, end = 1; end <= count; ++end) {
      if (end < count && !is_leap<Dim>(samples[end - 1], samples[end], distance_)) continue;
      if (end - first > 1) growing.add(samples + first, end - first, 1);
      if (end < count)
        leaps.emplace_back(squared_distance(samples[end - 1], samples[end]), samples + end - 1);
      first = end;
    }
  }
  std::stable_sort(leaps.begin(), leaps.end(), [](const auto& a, const auto& b) {
    poll_interrupt(1);
    return a.first < b.first;
  });
  for (const auto& [squared, ends] : leaps) {
    if (!growing.leads(ends[0], ends[1])) add_line(direct_way<Dim>(ends[0], ends[1], distance_), 1);
  }
  growing.join_dead_ends();
  return growing.graph();
}

// Rare edges go by degrees, since the trips of several may yet gather on one of them.
template <int Dim>
void NetworkBuilder<Dim>::refine(Graph<Dim>& graph, int min_tracks) const {
  prepare_for_matching(graph, distance_);
  std::vector<EdgeTraffic<Dim>> traffic = traffic_on(graph, trips_, distance_);
  drop_rare_stretches(graph, traffic, std::max(min_tracks / 2, 1), distance_);
  for (size_t k = 0; k < graph.size(); ++k) {
    move_to_mean<Dim>(graph[k].line, traffic[k]);
    graph[k].traffic = static_cast<double>(traffic[k].passes.size());
  }
  drop_strays(graph, distance_);
  tidy(graph, distance_);
  place_junctions(graph, distance_);
}

template <int Dim>
std::vector<NetworkEdge<Dim>> NetworkBuilder<Dim>::build(int min_tracks) {
  constexpr int kRounds = 2;
  // Long trips go first, as they make long edges. Trips that tie are the same line.
  std::sort(trips_.begin(), trips_.end(), [](const Trip<Dim>& a, const Trip<Dim>& b) {
    poll_interrupt(8);
    return a.samples.size() != b.samples.size() ? a.samples.size() > b.samples.size()
                                                : a.samples < b.samples;
  });
  Graph<Dim> graph;
  for (int round = 0; round < kRounds; ++round) {
    graph = grow(std::move(graph));
    // The strays of strays show only once those are gone.
    drop_strays(graph, distance_);
    smooth(graph);
    drop_strays(graph, distance_);
    tidy(graph, distance_);
  }
  refine(graph, min_tracks);
  prepare_for_matching(graph, distance_);
  std::vector<EdgeTraffic<Dim>> traffic = traffic_on(graph, trips_, distance_);
  const std::vector<Chain> chains = drop_rare_stretches(graph, traffic, min_tracks, distance_);

  std::vector<NetworkEdge<Dim>> edges;
  std::unordered_map<int, int> numbers;
  for (const Chain& chain : chains) {
    GraphEdge<Dim> edge = joined(graph, chain);
    for (int& node : edge.nodes)
      node = numbers.try_emplace(node, static_cast<int>(numbers.size())).first->second;
    Count count = count_at_middle(graph, traffic, chain, min_tracks, distance_);
    edges.push_back({edge.nodes, count.passes, std::move(count.tracks),
                     simplified<Dim>(edge.line, distance_ / 32)});
  }
  return edges;
}

template class NetworkBuilder<2>;
template class NetworkBuilder<3>;

}  // namespace frechet

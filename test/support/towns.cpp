#include "support/towns.h"

#include <map>

#include "kernel/base/vectors.h"
#include "support/require.h"

namespace frechet::test {
namespace {

Network network_of(const Tracks& tracks, double distance, int min_tracks, bool in_reverse) {
  NetworkBuilder<2> builder(distance);
  const int count = static_cast<int>(tracks.size());
  for (int k = 0; k < count; ++k) {
    const int track = in_reverse ? count - 1 - k : k;
    builder.add(track, tracks[track]);
  }
  return builder.build(min_tracks);
}

}  // namespace

Network checked_network(const Tracks& tracks, double distance, int min_tracks) {
  Network network = network_of(tracks, distance, min_tracks, /*in_reverse=*/false);
  const Network other = network_of(tracks, distance, min_tracks, /*in_reverse=*/true);
  REQUIRE(network.size() == other.size(), network.size(), other.size());
  std::map<int, Point<2>> points;
  // For each node, the edges that end there.
  std::map<int, std::vector<size_t>> edges_at;
  for (size_t k = 0; k < network.size(); ++k) {
    const auto& [nodes, counts, takers, line] = network[k];
    REQUIRE(nodes == other[k].nodes && counts == other[k].counts && takers == other[k].tracks &&
                line == other[k].line,
            k);
    const int distinct = static_cast<int>(takers.size());
    REQUIRE(min_tracks <= distinct && distinct <= counts[0] + counts[1], k, distinct);
    REQUIRE(
        std::adjacent_find(takers.begin(), takers.end(), std::greater_equal<>()) == takers.end(),
        k);
    REQUIRE(line.size() >= 2 && polyline_length(line) > 0, k);
    for (const int side : {0, 1}) {
      const Point<2>& point = side == 0 ? line.front() : line.back();
      REQUIRE(points.try_emplace(nodes[side], point).first->second == point, k, side);
      edges_at[nodes[side]].push_back(k);
    }
  }
  for (const auto& [node, edges] : edges_at) {
    REQUIRE(node < static_cast<int>(edges_at.size()), node);
    REQUIRE(edges.size() != 2 || edges[0] == edges[1], node);
  }
  return network;
}

void check_any_network(Choices& choices) {
  const bool on_grid = choices.one_in(2);
  const double unit = choices.pick({1.0, 1e-5, 1e40, 1e-40});
  const double origin = unit * choices.pick({0.0, 6e6});
  Tracks tracks(choices.between(0, 6));
  for (auto& [fixes, times] : tracks) {
    const bool has_times = choices.one_in(2);
    for (int count = choices.between(0, 12); count > 0; --count) {
      Point<2> fix;
      for (double& coordinate : fix)
        coordinate = origin + unit * (on_grid ? choices.below(6) : choices.real(0, 5));
      fixes.insert(fixes.end(), choices.pick({1, 1, 1, 40}), fix);
    }
    while (has_times && times.size() < fixes.size()) {
      times.push_back((times.empty() ? 0 : times.back()) +
                      (choices.one_in(200) ? choices.pick({-5.0, 1e300, std::nan("")})
                                           : choices.pick({1.0, 1.0, 0.0, 100.0})));
    }
  }
  checked_network(tracks, unit * choices.pick({0.5, 0.1, 1.0, 3.0}), choices.between(1, 3));
}

}  // namespace frechet::test

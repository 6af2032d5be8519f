// Grows a graph line by line, so that afterwards some walk through it follows each line. This is
// incremental map construction, as by Ahmed and Wenk (2012).
//
// The graph's nodes are *stations*, about half the distance apart. Viterbi's algorithm puts each
// sample of a line on a station, or else off the graph. Runs that are off become new stations. The
// map matcher cannot serve here, as its network must not change.
#pragma once

#include <unordered_map>

#include "kernel/network/graph.h"

namespace frechet {

// This is about 125,000 km of roads at a distance of 50 m.
constexpr int kMaxStations = 5'000'000;

template <int Dim>
class GrowingGraph {
 public:
  explicit GrowingGraph(double distance) : distance_(distance) {}

  // The samples must be at most about the distance apart. They count as `weight` trips. Throws
  // NetworkFault.
  void add(const Point<Dim>* samples, int count, double weight);

  // Whether the graph has a way from near one point to near another, without much of a detour. If
  // so, that way counts one more trip.
  bool leads(const Point<Dim>& from, const Point<Dim>& to);

  // Links each dead end to the nearest station within about the distance that it does not just
  // come from. A line that starts beside a road which is added only later has not been joined to
  // it.
  void join_dead_ends();

  // Each link is an edge, between the means of the samples on its two stations.
  Graph<Dim> graph() const;

 private:
  static constexpr int kOff = -1;

  // One end's record of a link. Its traffic is that which leaves by this end.
  struct Link {
    int station;
    float traffic;
  };

  struct Station {
    Point<Dim> point;
    // The next station in the same cell of the grid, or kOff.
    int next_in_cell;
    std::vector<Link> links;
    // The weight of the samples that were put on it, and the weighted sum of their offsets.
    double weight = 0;
    Point<Dim> offsets{};
    // What the latest search that came here knew: its number, its cost, and where it came from.
    int64_t search = 0;
    double cost = 0;
    int origin = 0;
  };

  // The cheapest way to put the samples up to one on a station, or off the graph.
  struct State {
    int station;
    // The state of the sample before, as an index into states_.
    int previous;
    double cost;
    // Whether the graph has no short way between the two.
    bool needs_link;
  };

  template <class Visit>
  void for_each_near(const Point<Dim>& point, double radius, const Visit& visit) const;
  uint64_t cell_of(const Point<Dim>& point) const;
  int add_station(const Point<Dim>& point);
  Link& link(int from, int to);
  void travel(int from, int to, double weight);
  void add_traffic_back_from(int station, double weight);
  void spread_costs(size_t first_state, int hops);
  std::vector<State> cheapest_states(const Point<Dim>* samples, int count, int from);
  bool runs_beside(int dead_end, int other);
  bool returns_to(const Point<Dim>& point, int first_new) const;

  double distance_;
  std::vector<Station> stations_;
  // The latest station in each cell, by a hash of the cell.
  std::unordered_map<uint64_t, int> cells_;
  int64_t search_ = 0;
  std::vector<State> states_;
  std::vector<int> frontier_;
};

extern template class GrowingGraph<2>;
extern template class GrowingGraph<3>;

}  // namespace frechet

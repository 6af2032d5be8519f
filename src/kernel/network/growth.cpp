// A sample on a station costs its squared distance, in units of the user's distance, and one off
// the graph costs 1. So a way becomes an edge of its own where it keeps further off than that.
#include "kernel/network/growth.h"

#include <functional>
#include <queue>
#include <utility>

#include "kernel/base/interrupt.h"
#include "kernel/base/vectors.h"

namespace frechet {
namespace {

// A sample may be put on a station this many distances away, so that a brief swerve adds nothing.
constexpr double kReach = 1.5;
// The costs of leaving or joining the graph, and of a new link between two old stations.
constexpr double kJunctionCost = 1.5;
constexpr double kLinkCost = 4;
// From one sample to the next, a walk may take this many links, each at a small cost.
constexpr int kMostHops = 2;
constexpr double kHopCost = 0.02;
// The stations within this many links of a dead end are its own way.
constexpr int kOwnHops = 4;
// Lines are added in windows of samples. The choices in the last few wait for the next window.
constexpr int kWindow = 96;
constexpr int kLookAhead = 16;

}  // namespace

// Cells are twice as wide as the reach, so a search touches at most two along each axis.
template <int Dim>
uint64_t GrowingGraph<Dim>::cell_of(const Point<Dim>& point) const {
  uint64_t hash = 0;
  for (const double coordinate : point) {
    const auto index = static_cast<int64_t>(std::floor(coordinate / (2 * kReach * distance_)));
    hash = (hash + static_cast<uint64_t>(index)) * 0x9e3779b97f4a7c15;
    hash ^= hash >> 29;
  }
  return hash;
}

// Calls visit(station, squared distance). The radius must be within the reach.
template <int Dim>
template <class Visit>
void GrowingGraph<Dim>::for_each_near(const Point<Dim>& point, double radius,
                                      const Visit& visit) const {
  std::array<uint64_t, 1 << Dim> seen;
  for (int corner = 0; corner < 1 << Dim; ++corner) {
    Point<Dim> probe = point;
    for (int d = 0; d < Dim; ++d) probe[d] += (corner >> d & 1) != 0 ? radius : -radius;
    seen[corner] = cell_of(probe);
    if (std::count(seen.begin(), seen.begin() + corner, seen[corner]) > 0) continue;
    const auto cell = cells_.find(seen[corner]);
    if (cell == cells_.end()) continue;
    for (int k = cell->second; k != kOff; k = stations_[k].next_in_cell) {
      const double squared = squared_distance(stations_[k].point, point);
      if (squared <= radius * radius) visit(k, squared);
      poll_interrupt(2);
    }
  }
  poll_interrupt(32);
}

template <int Dim>
int GrowingGraph<Dim>::add_station(const Point<Dim>& point) {
  const int station = static_cast<int>(stations_.size());
  if (station == kMaxStations) throw NetworkFault{NetworkFault::kTooManyStations};
  int& latest = cells_.try_emplace(cell_of(point), kOff).first->second;
  stations_.push_back({point, std::exchange(latest, station), {}});
  return station;
}

// Makes the link if there is none.
template <int Dim>
auto GrowingGraph<Dim>::link(int from, int to) -> Link& {
  std::vector<Link>& links = stations_[from].links;
  for (Link& known : links) {
    if (known.station == to) return known;
  }
  stations_[to].links.push_back({from, 0});
  return links.emplace_back(Link{to, 0});
}

// Follows the origins of the latest search, to a station that is its own.
template <int Dim>
void GrowingGraph<Dim>::add_traffic_back_from(int station, double weight) {
  for (; stations_[station].origin != station; station = stations_[station].origin)
    link(stations_[station].origin, station).traffic += static_cast<float>(weight);
}

// Adds traffic to the way of fewest links between two stations, which must be connected.
template <int Dim>
void GrowingGraph<Dim>::travel(int from, int to, double weight) {
  frontier_ = {from};
  stations_[from].search = ++search_;
  stations_[from].origin = from;
  for (size_t next = 0; stations_[to].search != search_; ++next) {
    for (const Link& way : stations_[frontier_[next]].links) {
      Station& station = stations_[way.station];
      if (std::exchange(station.search, search_) == search_) continue;
      station.origin = frontier_[next];
      frontier_.push_back(way.station);
    }
    poll_interrupt(4);
  }
  add_traffic_back_from(to, weight);
}

// Marks each station that is a few links from those of the latest states, with the cheapest of
// them.
template <int Dim>
void GrowingGraph<Dim>::spread_costs(size_t first_state, int hops) {
  ++search_;
  frontier_.clear();
  const auto reach = [&](int index, double cost, int origin) {
    Station& station = stations_[index];
    if (station.search == search_ && station.cost <= cost) return;
    station.search = search_;
    station.cost = cost;
    station.origin = origin;
    frontier_.push_back(index);
  };
  for (size_t k = first_state; k < states_.size(); ++k) {
    if (states_[k].station != kOff) reach(states_[k].station, states_[k].cost, static_cast<int>(k));
  }
  size_t next = 0;
  for (int hop = 0; hop < hops; ++hop) {
    for (const size_t end = frontier_.size(); next < end; ++next) {
      const Station& from = stations_[frontier_[next]];
      for (const Link& way : from.links) reach(way.station, from.cost + kHopCost, from.origin);
    }
  }
  poll_interrupt(static_cast<int64_t>(4 * next));
}

// Returns a state for each sample. The sample before them is on the station `from`, or there is
// none.
template <int Dim>
auto GrowingGraph<Dim>::cheapest_states(const Point<Dim>* samples, int count, int from)
    -> std::vector<State> {
  const auto is_cheaper = [](const State& a, const State& b) { return a.cost < b.cost; };
  const auto cheapest_from = [&](size_t first) {
    return static_cast<int>(std::min_element(states_.begin() + static_cast<ptrdiff_t>(first),
                                             states_.end(), is_cheaper) -
                            states_.begin());
  };
  // Each sample's first state is the one off the graph.
  states_ = {{kOff, 0, from == kOff ? 0 : kInfinity, false}};
  if (from != kOff) states_.push_back({from, 0, 0, false});
  int off = 0;
  for (int k = 0; k < count; ++k) {
    spread_costs(off, kMostHops);
    const int best = cheapest_from(off);
    const bool is_start = k == 0 && from == kOff;
    const auto by = [&](int previous, double cost) {
      return State{kOff, previous, states_[previous].cost + cost, true};
    };
    const State joining =
        std::min(by(off, is_start ? 0 : kJunctionCost), by(best, kLinkCost), is_cheaper);
    State staying_off =
        std::min(by(off, is_start ? kJunctionCost : 0), by(best, kJunctionCost), is_cheaper);
    staying_off.cost += 1;
    off = static_cast<int>(states_.size());
    states_.push_back(staying_off);
    for_each_near(samples[k], kReach * distance_, [&](int index, double squared) {
      const Station& station = stations_[index];
      State state = joining;
      if (station.search == search_ && station.cost <= joining.cost)
        state = {index, station.origin, station.cost, false};
      state.station = index;
      state.cost += squared / (distance_ * distance_);
      states_.push_back(state);
    });
  }
  // A line that ends on the graph must be joined to it, like one that starts there.
  states_[off].cost += kJunctionCost;
  std::vector<State> chosen(count);
  for (int k = count - 1, state = cheapest_from(off); k >= 0; --k) {
    chosen[k] = states_[state];
    state = chosen[k].previous;
  }
  return chosen;
}

// Whether a point is near a new station, other than the last few, which simply lead up to it.
template <int Dim>
bool GrowingGraph<Dim>::returns_to(const Point<Dim>& point, int first_new) const {
  constexpr int kLeadingStations = 3;
  bool is_near = false;
  for_each_near(point, distance_, [&](int station, double /*squared*/) {
    is_near |=
        station >= first_new && station + kLeadingStations < static_cast<int>(stations_.size());
  });
  return is_near;
}

// A window ends early where the line comes back to stations that it has just made, as on a second
// lap, since the choices were made without them.
template <int Dim>
void GrowingGraph<Dim>::add(const Point<Dim>* samples, int count, double weight) {
  int at = kOff;
  for (int first = 0; first < count;) {
    const int size = std::min(kWindow, count - first);
    const std::vector<State> states = cheapest_states(samples + first, size, at);
    const int settled = first + size == count ? size : size - kLookAhead;
    const int first_new = static_cast<int>(stations_.size());
    for (int k = 0; k < settled; ++k, ++first) {
      const bool is_off = states[k].station == kOff;
      if (is_off && returns_to(samples[first], first_new)) break;
      const int next = is_off ? add_station(samples[first]) : states[k].station;
      if (at != kOff && at != next) {
        if (states[k].needs_link) link(at, next);
        travel(at, next, weight);
      }
      at = next;
      Station& station = stations_[at];
      station.weight += weight;
      station.offsets =
          plus_scaled(station.offsets, weight, difference(samples[first], station.point));
    }
  }
}

// This is A*, which gives up beyond the longest way that is still plausible.
template <int Dim>
bool GrowingGraph<Dim>::leads(const Point<Dim>& from, const Point<Dim>& to) {
  constexpr double kMostDetour = 1.5;
  const double longest = kMostDetour * distance_between(from, to) + 2 * distance_;
  using Entry = std::pair<double, int>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  ++search_;
  const auto reach = [&](int index, double length, int origin) {
    Station& station = stations_[index];
    const double estimate = length + distance_between(station.point, to);
    if (estimate > longest || (station.search == search_ && station.cost <= length)) return;
    station.search = search_;
    station.cost = length;
    station.origin = origin;
    queue.emplace(estimate, index);
  };
  bool is_end_near = false;
  for_each_near(to, distance_, [&](int /*station*/, double /*squared*/) { is_end_near = true; });
  if (!is_end_near) return false;
  for_each_near(from, distance_,
                [&](int station, double squared) { reach(station, std::sqrt(squared), station); });
  while (!queue.empty()) {
    const int index = queue.top().second;
    const Station& station = stations_[index];
    queue.pop();
    if (distance_between(station.point, to) <= distance_) {
      add_traffic_back_from(index, 1);
      return true;
    }
    for (const Link& way : station.links) {
      const double length = distance_between(station.point, stations_[way.station].point);
      reach(way.station, station.cost + length, index);
    }
    poll_interrupt(32);
  }
  return false;
}

// Whether the way to a dead end is still near the other station's way a few links earlier. They are
// then two roads side by side, which a link would make one.
template <int Dim>
bool GrowingGraph<Dim>::runs_beside(int dead_end, int other) {
  int earlier = stations_[dead_end].links[0].station;
  for (int hop = 1, later = dead_end; hop < kOwnHops; ++hop) {
    const std::vector<Link>& links = stations_[earlier].links;
    if (links.size() != 2) return false;
    later = std::exchange(earlier, links[links[0].station == later ? 1 : 0].station);
  }
  states_ = {{other, 0, 0, false}};
  spread_costs(0, kOwnHops);
  bool is_near = false;
  for_each_near(stations_[earlier].point, kReach * distance_, [&](int station, double /*squared*/) {
    is_near |= stations_[station].search == search_;
  });
  return is_near;
}

template <int Dim>
void GrowingGraph<Dim>::join_dead_ends() {
  for (int end = 0; end < static_cast<int>(stations_.size()); ++end) {
    poll_interrupt(2);
    if (stations_[end].links.size() != 1) continue;
    states_ = {{end, 0, 0, false}};
    spread_costs(0, kOwnHops);
    std::pair<double, int> nearest = {kInfinity, kOff};
    for_each_near(stations_[end].point, kReach * distance_, [&](int station, double squared) {
      if (stations_[station].search != search_) nearest = std::min(nearest, {squared, station});
    });
    // The stations of a road that passes at the distance may be a little further.
    if (nearest.first > 1.25 * distance_ * distance_ || runs_beside(end, nearest.second)) continue;
    const int before = stations_[end].links[0].station;
    const float traffic = link(end, before).traffic + link(before, end).traffic;
    link(end, nearest.second).traffic = traffic;
  }
}

template <int Dim>
Graph<Dim> GrowingGraph<Dim>::graph() const {
  const auto mean_of = [](const Station& station) {
    return plus_scaled(station.point, 1 / station.weight, station.offsets);
  };
  Graph<Dim> links;
  for (int a = 0; a < static_cast<int>(stations_.size()); ++a) {
    for (const auto& [b, traffic] : stations_[a].links) {
      poll_interrupt(8);
      if (a > b) continue;
      const Station& from = stations_[a];
      const Station& to = stations_[b];
      const auto back = std::find_if(to.links.begin(), to.links.end(),
                                     [a](const Link& way) { return way.station == a; });
      links.push_back({{a, b}, {mean_of(from), mean_of(to)}, traffic + back->traffic});
    }
  }
  return links;
}

template class GrowingGraph<2>;
template class GrowingGraph<3>;

}  // namespace frechet

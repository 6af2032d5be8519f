// Runs Viterbi's algorithm, and mends what it cannot see from one waypoint to the next: parts that
// are too short or could be joined, and long steps that follow a road.
#include "kernel/map_match/likely_walk.h"

#include "kernel/curve/stretch.h"

namespace frechet {
namespace {

// Drops the parts that are shorter than `least_length`. A track that merely crosses a road, or
// stands beside it, has not taken it.
Walk without_short_parts(const Walk& legs, double least_length) {
  Walk kept;
  for (auto first = legs.begin(); first != legs.end();) {
    const auto end =
        std::find_if(first + 1, legs.end(), [](const Leg& leg) { return leg.starts_part; });
    double length = 0;
    for (auto leg = first; leg != end; ++leg) length += leg->length();
    if (length >= least_length) kept.insert(kept.end(), first, end);
    first = end;
  }
  return kept;
}

// How far the track could have gone between two waypoints.
template <int Dim>
double range_between(const std::vector<Waypoint<Dim>>& waypoints, const Stretch& stretch) {
  const auto range_at = [&](const Location& at) {
    return std::partition_point(waypoints.begin(), waypoints.end() - 1,
                                [&](const Waypoint<Dim>& waypoint) { return waypoint.at < at; })
        ->range;
  };
  const double before = range_at(stretch.from);
  return before < kInfinity ? range_at(stretch.to) - before : kInfinity;
}

// Joins each part to the one before it, where the roads allow that without a detour that is long,
// or impossible in the time.
template <int Dim>
Walk connected(const Walk& legs, const Evidence<Dim>& evidence,
               const std::vector<Waypoint<Dim>>& waypoints, ViterbiSearch<Dim>& search) {
  // A connection may cost this many times the length of the track that it stands for, plus this
  // many scales.
  constexpr double kDetourFactor = 3;
  constexpr double kDetourScales = 10;
  Walk joined;
  for (const Leg& leg : legs) {
    if (leg.starts_part && !joined.empty()) {
      const Stretch between = {joined.back().track.to, leg.track.from};
      const double length = polyline_length(Excerpt<Dim>(evidence.track(), between).curve());
      const double limit = std::min(kDetourFactor * length, range_between(waypoints, between));
      Walk connection =
          search.connect(joined.back(), leg, limit + kDetourScales * evidence.scale());
      if (!connection.empty()) {
        connection.front().track.from = joined.back().track.from;
        connection.front().starts_part = joined.back().starts_part;
        connection.back().to = leg.to;
        connection.back().placed.last = std::max(connection.back().placed.last, leg.placed.last);
        connection.back().track.to = leg.track.to;
        joined.pop_back();
        joined.insert(joined.end(), connection.begin(), connection.end());
        continue;
      }
    }
    joined.push_back(leg);
  }
  return joined;
}

// Marks the long steps that the walk leaves out, each at the waypoint where it ends. Returns
// whether any was not marked before.
template <int Dim>
bool mark_left_out_steps(const Evidence<Dim>& evidence, const Walk& walk,
                         std::vector<bool>& marks) {
  // A step this many times as long as those around it is a spike or a lost signal.
  constexpr double kJump = 20;
  const std::vector<Waypoint<Dim>>& waypoints = evidence.waypoints();
  bool is_any_new = false;
  auto leg = walk.begin();
  for (size_t k = 1; k < waypoints.size(); ++k) {
    const Waypoint<Dim>& from = waypoints[k - 1];
    const Waypoint<Dim>& to = waypoints[k];
    poll_interrupt(2);
    while (leg != walk.end() && leg->track.to < to.at) ++leg;
    const bool is_left_out = leg == walk.end() || (leg->starts_part && from.at < leg->track.from);
    if (!is_left_out || marks[k]) continue;
    const double length = distance_between(from.point, to.point);
    marks[k] = length > 2 * evidence.scale() && length <= kJump * from.spacing &&
               evidence.lines().line_of(from.at.vertex) == evidence.lines().line_of(to.at.vertex);
    is_any_new |= marks[k];
  }
  return is_any_new;
}

// Returns the waypoints, with more added on the marked steps.
template <int Dim>
std::vector<Waypoint<Dim>> denser_waypoints(const Evidence<Dim>& evidence,
                                            const std::vector<bool>& marks) {
  constexpr double kMostInStep = 256;
  const std::vector<int>& fixes = evidence.fixes();
  std::vector<Waypoint<Dim>> result;
  for (size_t k = 0; k < marks.size(); ++k) {
    const Waypoint<Dim>& to = evidence.waypoints()[k];
    if (marks[k]) {
      const Waypoint<Dim>& from = evidence.waypoints()[k - 1];
      const double length = distance_between(from.point, to.point);
      const double step = std::max(evidence.least_spacing(), length / kMostInStep);
      // The fixes between the two are all near the first, so the step starts at the last of them.
      const Location first = {std::lower_bound(fixes.begin(), fixes.end(), to.at.vertex)[-1], 0};
      for (int count = 1; count * step < length; ++count) {
        const double share = count * step / length;
        const Location at = evidence.between(first, to.at, share);
        const double range = (1 - share) * from.range + share * to.range;
        result.push_back({at, point_at(evidence.track(), at), range, step, step});
        poll_interrupt(4);
      }
    }
    result.push_back(to);
  }
  return result;
}

}  // namespace

template <int Dim>
CostedWalk likely_walk(const Plausibility<Dim>& costs, SearchScratch& scratch,
                       std::vector<Rival>* rivals) {
  const Evidence<Dim>& evidence = costs.evidence();
  const double extent = distance_between(evidence.track().box().low, evidence.track().box().high);
  const double least_length = std::min(evidence.least_spacing(), extent / 16);
  ViterbiSearch<Dim> search(costs, scratch);
  const auto along = [&](const std::vector<Waypoint<Dim>>& waypoints) {
    Lattice lattice;
    CostedWalk walk = search.cheapest_walk(waypoints, rivals != nullptr ? &lattice : nullptr);
    if (rivals != nullptr) *rivals = lattice.take_rivals();
    walk.legs =
        connected(without_short_parts(walk.legs, least_length), evidence, waypoints, search);
    return walk;
  };
  CostedWalk walk = along(evidence.waypoints());
  // A drawn or simplified track keeps to a road between its vertices too. Following one step may
  // leave out another, so this takes a few rounds. The cost stays that of the track's own
  // waypoints, by which other walks are judged.
  constexpr int kMostRounds = 4;
  std::vector<bool> marks(evidence.waypoints().size());
  for (int round = 0; round < kMostRounds && mark_left_out_steps(evidence, walk.legs, marks);
       ++round)
    walk.legs = along(denser_waypoints(evidence, marks)).legs;
  return walk;
}

template CostedWalk likely_walk(const Plausibility<2>&, SearchScratch&, std::vector<Rival>*);
template CostedWalk likely_walk(const Plausibility<3>&, SearchScratch&, std::vector<Rival>*);

}  // namespace frechet

// Each leg's fixes are placed by locate(). A fix's confidence comes from the least slack
// (lattice.h) of any walk that puts a waypoint next to it on another road.
#include "kernel/map_match/snap.h"

#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"
#include "kernel/locate/locate.h"

namespace frechet {
namespace {

// The least slack with which a waypoint is on the walk, and with which it is anywhere else.
struct Choice {
  int vertex;
  double on_walk = Lattice::kMostSlack;
  double elsewhere = Lattice::kMostSlack;

  // The walk need not be the likeliest, if it was preferred for being matched throughout.
  double margin() const { return std::max(elsewhere - on_walk, 0.0); }
};

// The rivals are in the order of their waypoints, and so are the results.
std::vector<Choice> choices_of(const Walk& legs, const std::vector<Rival>& rivals) {
  // A rival that is ahead of the walk or behind it by this many legs is still on the same road.
  constexpr ptrdiff_t kPlay = 3;
  std::vector<Choice> choices;
  auto holder = legs.begin();
  for (const Rival& rival : rivals) {
    poll_interrupt(8);
    if (choices.empty() || choices.back().vertex != rival.vertex) choices.push_back({rival.vertex});
    while (holder + 1 != legs.end() && holder->track.to < Location{rival.vertex, 0}) ++holder;
    const bool is_on_walk =
        std::any_of(holder - std::min(kPlay, holder - legs.begin()),
                    holder + std::min(kPlay + 1, legs.end() - holder),
                    [&](const Leg& leg) { return leg.arc.edge() == rival.edge; });
    double& least = is_on_walk ? choices.back().on_walk : choices.back().elsewhere;
    least = std::min<double>(least, rival.slack);
  }
  return choices;
}

// The lesser margin of the waypoints on either side of a vertex.
double margin_at(const std::vector<Choice>& choices, int vertex) {
  if (choices.empty()) return 0;
  const auto next =
      std::partition_point(choices.begin(), choices.end() - 1,
                           [&](const Choice& choice) { return choice.vertex < vertex; });
  const auto before = next != choices.begin() && next->vertex > vertex ? next - 1 : next;
  return std::min(before->margin(), next->margin());
}

// This is about the difference between the two roads' shares of their likelihood. The odds
// are a series for exp(), since the last bit of libm's differs between machines.
double confidence_of(double margin) {
  const double odds = 1 + margin * (1 + margin / 2 * (1 + margin / 3));
  return (odds - 1) / (odds + 1);
}

}  // namespace

template <int Dim>
std::vector<std::optional<SnappedFix>> snap_fixes(const Roads<Dim>& roads,
                                                  const Evidence<Dim>& evidence, const Walk& legs,
                                                  const std::vector<Rival>& rivals) {
  const std::vector<int>& fixes = evidence.fixes();
  std::vector<std::optional<SnappedFix>> snapped(fixes.size());
  if (legs.empty()) return snapped;
  const std::vector<Choice> choices = choices_of(legs, rivals);
  // Waypoints are smoothed, so the fixes themselves may be further out.
  const double reach =
      std::max(2 * evidence.reach(), evidence.padded_distance(kMatchedLegRoundings));
  size_t end = 0;
  std::vector<Point<Dim>> points;
  for (size_t index = 0; index < legs.size(); ++index) {
    const Leg& leg = legs[index];
    while (end < fixes.size() && fixes[end] < leg.track.from.ceiling()) ++end;
    const size_t first = end;
    points.clear();
    for (; end < fixes.size() && fixes[end] <= leg.track.to.vertex; ++end)
      points.push_back(evidence.track()[fixes[end]]);
    if (points.empty()) continue;
    const Curve<Dim> piece(roads.between(leg.arc, leg.from, leg.to));
    std::vector<double> offsets = {leg.from};
    for (int k = 0; k < piece.last(); ++k)
      offsets.push_back(offsets.back() + distance_between(piece[k], piece[k + 1]));
    const auto places = locate<Dim>(Lines<Dim>(piece), points, reach, Side::kBoth);
    for (size_t k = 0; k < places.size(); ++k) {
      if (!places[k]) continue;
      const Location& at = *places[k];
      const double offset =
          interpolate<1>({offsets[at.vertex]}, {offsets[at.ceiling()]}, at.fraction)[0];
      snapped[first + k] = {static_cast<int>(index),
                            at.vertex == piece.last() ? leg.to : std::min(offset, leg.to),
                            confidence_of(margin_at(choices, fixes[first + k]))};
    }
  }
  return snapped;
}

template std::vector<std::optional<SnappedFix>> snap_fixes(const Roads<2>&, const Evidence<2>&,
                                                           const Walk&, const std::vector<Rival>&);
template std::vector<std::optional<SnappedFix>> snap_fixes(const Roads<3>&, const Evidence<3>&,
                                                           const Walk&, const std::vector<Rival>&);

}  // namespace frechet

// Chooses between the likeliest walk and one that is matched throughout.
//
// The likeliest walk is usually matched, and otherwise it mostly has a leg beside which no walk
// could be. Only if neither is so do the slower searches run.
#include "kernel/map_match/map_match.h"

#include <unordered_map>

#include "kernel/map_match/division.h"
#include "kernel/map_match/legal_walk.h"
#include "kernel/map_match/likely_walk.h"
#include "kernel/map_match/route.h"

namespace frechet {
namespace {

// A walk that is matched throughout may cost this many scales more than the likeliest.
constexpr double kPreference = 2;

bool has_one_part(const Walk& legs) {
  return std::count_if(legs.begin(), legs.end(), [](const Leg& leg) { return leg.starts_part; }) ==
         1;
}

// The stretches of a track of `last` segments that are in no matched leg.
std::vector<Stretch> unmatched_stretches(const Walk& legs, int last) {
  std::vector<Stretch> stretches;
  Location covered;
  for (const Leg& leg : legs) {
    if (covered < leg.track.from) stretches.push_back({covered, leg.track.from});
    if (!leg.matched) stretches.push_back(leg.track);
    covered = leg.track.to;
  }
  if (covered.vertex < last) stretches.push_back({covered, {last, 0}});
  return stretches;
}

// Returns the route's walk with every leg matched, or nothing if that is impossible. The track is
// divided as nearly as possible like `preferred`, which is on the route's roads too.
template <int Dim>
Walk matched_throughout(const Route<Dim>& route, const Evidence<Dim>& evidence,
                        const Walk& preferred) {
  SearchScratch scratch(route.roads());
  Walk matched =
      legal_walk_from(Plausibility<Dim>(route.roads(), evidence), scratch, Arc::forward_on(0));
  if (matched.empty()) return {};
  TrackDivider<Dim>(route.roads(), evidence).delay_starts(matched, preferred);
  for (Leg& leg : matched) leg.matched = true;
  return route.on_original(std::move(matched));
}

// On a Route, each lap is a road of its own, so weighing many laps would take quadratic time.
bool has_many_laps(const Walk& legs) {
  constexpr int kMostLaps = 32;
  std::unordered_map<int, int> laps;
  return std::any_of(legs.begin(), legs.end(), [&](const Leg& leg) {
    poll_interrupt(16);
    return ++laps[leg.arc.edge()] > kMostLaps;
  });
}

// Returns a legal walk with its track well divided, or nothing if it costs more than `most_cost`.
template <int Dim>
Walk if_plausible(const Walk& legal, const Plausibility<Dim>& costs, double most_cost) {
  if (legal.empty() || has_many_laps(legal)) return {};
  const Route<Dim> route(costs.roads(), legal);
  SearchScratch scratch(route.roads());
  CostedWalk weighed =
      likely_walk(Plausibility<Dim>(route.roads(), costs.evidence()), scratch, nullptr);
  if (weighed.cost > most_cost) return {};
  if (!has_one_part(weighed.legs)) weighed.legs.clear();
  TrackDivider<Dim>(route.roads(), costs.evidence()).divide(weighed.legs);
  return matched_throughout(route, costs.evidence(), weighed.legs);
}

// Returns a walk that is matched throughout and should replace the likeliest, or else nothing.
template <int Dim>
Walk matched_alternative(const CostedWalk& likely, const Plausibility<Dim>& costs,
                         SearchScratch& scratch) {
  const Evidence<Dim>& evidence = costs.evidence();
  const std::vector<Stretch> unmatched = unmatched_stretches(likely.legs, evidence.track().last());
  const bool is_whole = has_one_part(likely.legs);
  if (evidence.lines().count() > 1 || (is_whole && unmatched.empty())) return {};
  const bool has_legal_walk =
      std::all_of(unmatched.begin(), unmatched.end(), [&](const Stretch& stretch) {
        return can_be_followed(costs, scratch, {stretch.from.vertex, stretch.to.ceiling()});
      });
  const bool turns_back = std::any_of(likely.legs.begin(), likely.legs.end(), [](const Leg& leg) {
    return !leg.starts_part && leg.from > 0;
  });
  if (is_whole && (has_legal_walk || turns_back)) {
    const Route<Dim> route(costs.roads(), likely.legs);
    Walk same_roads = matched_throughout(route, evidence, Route<Dim>::as_own(likely.legs));
    if (!same_roads.empty()) return same_roads;
  }
  if (!has_legal_walk) return {};
  if (!likely.legs.empty()) {
    return if_plausible(legal_walk(costs, scratch, Thoroughness::kPlausible), costs,
                        likely.cost + kPreference * evidence.scale());
  }
  const Walk only = legal_walk(costs, scratch, Thoroughness::kComplete);
  if (only.empty()) return {};
  return matched_throughout(Route<Dim>(costs.roads(), only), evidence, {});
}

}  // namespace

template <int Dim>
Walk MapMatcher<Dim>::match(const Evidence<Dim>& evidence, std::vector<Rival>* rivals) {
  const Plausibility<Dim> costs(roads_, evidence);
  const TrackDivider<Dim> divider(roads_, evidence);
  CostedWalk likely = likely_walk(costs, scratch_, rivals);
  divider.divide(likely.legs);
  for (Leg& leg : likely.legs) leg.matched = divider.is_matched(leg);
  divider.drop_slivers(likely.legs);
  Walk matched = matched_alternative(likely, costs, scratch_);
  if (matched.empty()) return std::move(likely.legs);
  divider.drop_slivers(matched);
  return matched;
}

template <int Dim>
Walk MapMatcher<Dim>::match(const Track<Dim>& track, double distance) {
  return match(Evidence<Dim>(roads_, track, distance), nullptr);
}

template <int Dim>
SnappedWalk MapMatcher<Dim>::snap(const Track<Dim>& track, double distance) {
  const Evidence<Dim> evidence(roads_, track, distance);
  std::vector<Rival> rivals;
  Walk legs = match(evidence, &rivals);
  std::vector<std::optional<SnappedFix>> fixes = snap_fixes(roads_, evidence, legs, rivals);
  return {std::move(legs), std::move(fixes)};
}

template class MapMatcher<2>;
template class MapMatcher<3>;

}  // namespace frechet

// Chooses between the likeliest walk and one that is matched throughout.
//
// The likeliest walk is usually matched, and otherwise it mostly has a leg beside which no walk
// could be. Only if neither is so do the slower searches run.
#include "kernel/map_match/map_match.h"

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

// Returns the same roads with every leg matched, or nothing if that is impossible, or if the walk
// costs more than `most_cost`.
template <int Dim>
Walk matched_throughout(const Walk& legs, const Plausibility<Dim>& costs, double most_cost) {
  const Route<Dim> route(costs.roads(), legs);
  const Plausibility<Dim> on_route(route.roads(), costs.evidence());
  SearchScratch scratch(route.roads());
  Walk matched = legal_walk(on_route, scratch, Thoroughness::kComplete);
  if (matched.empty()) return {};
  CostedWalk preferred = likely_walk(on_route, scratch, nullptr);
  if (preferred.cost > most_cost) return {};
  if (!has_one_part(preferred.legs)) preferred.legs.clear();
  const TrackDivider<Dim> divider(route.roads(), costs.evidence());
  divider.divide(preferred.legs);
  divider.delay_starts(matched, preferred.legs);
  for (Leg& leg : matched) leg.matched = true;
  return route.on_original(std::move(matched));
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
    Walk same_roads = matched_throughout(likely.legs, costs, kInfinity);
    if (!same_roads.empty()) return same_roads;
  }
  if (!has_legal_walk) return {};
  const bool is_needed = likely.legs.empty();
  const Walk legal =
      legal_walk(costs, scratch, is_needed ? Thoroughness::kComplete : Thoroughness::kPlausible);
  if (legal.empty()) return {};
  return matched_throughout(legal, costs,
                            is_needed ? kInfinity : likely.cost + kPreference * evidence.scale());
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

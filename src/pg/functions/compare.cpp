// The predicates and distances.
#include "kernel/measure/match.h"
#include "pg/curves/arguments.h"
#include "pg/curves/recent_distances.h"

namespace frechet::pg {
namespace {

constexpr const Names& names_for(Match match) {
  return match == Match::kContainsQuery ? kTrackAndRoute : kCurveNames;
}

template <class Space, Match kMatch>
Datum predicate(FunctionCallInfo fcinfo) {
  const double distance = checked_distance(PG_GETARG_FLOAT8(2));
  PG_RETURN_BOOL(curve_arguments<Space>(fcinfo, names_for(kMatch)).match(kMatch, distance));
}

template <class Space>
Datum within_by_start_first(FunctionCallInfo fcinfo) {
  const double distance = checked_distance(PG_GETARG_FLOAT8(2));
  const auto curves =
      call_site_state<CurveArguments<Space>>(fcinfo).load_unless_far(fcinfo, distance);
  PG_RETURN_BOOL(curves && curves->match(Match::kWithin, distance));
}

template <class Space>
struct MeasureState : CurveArguments<Space> {
  std::shared_ptr<RecentDistances<Space>> recent = shared_cache<RecentDistances<Space>>();
};

template <class Space, Match kMatch>
Datum measure(FunctionCallInfo fcinfo) {
  auto& state = call_site_state<MeasureState<Space>>(fcinfo);
  const auto curves = state.load_both(fcinfo, names_for(kMatch));
  if (curves.any_empty()) PG_RETURN_NULL();
  PG_RETURN_FLOAT8(state.recent->get(kMatch, state.slot(0).latest(), state.slot(1).latest(), [&] {
    return Space::measure(curves.a.shape(), curves.b.shape(), [](const auto& a, const auto& b) {
      return least_distance(kMatch, a, b);
    });
  }));
}

template <class Space>
Datum is_curve(FunctionCallInfo fcinfo) {
  try {
    PG_RETURN_BOOL(
        !call_site_state<CurveArguments<Space>>(fcinfo).load(fcinfo, 0, kCurveNames).empty());
  } catch (const SqlError&) {
    PG_RETURN_BOOL(false);
  }
}

}  // namespace

FRECHET_FUNCTION(frechet_within, within_by_start_first<Plane>)
FRECHET_FUNCTION(frechet_within_3d, predicate<Space3d, Match::kWithin>)
FRECHET_FUNCTION(frechet_within_geography, within_by_start_first<Globe>)
FRECHET_FUNCTION(frechet_within_undirected, predicate<Plane, Match::kWithinUndirected>)
FRECHET_FUNCTION(frechet_within_undirected_geography, predicate<Globe, Match::kWithinUndirected>)
FRECHET_FUNCTION(frechet_contains, predicate<Plane, Match::kContainsQuery>)
FRECHET_FUNCTION(frechet_contains_geography, predicate<Globe, Match::kContainsQuery>)

FRECHET_FUNCTION(frechet_distance, measure<Plane, Match::kWithin>)
FRECHET_FUNCTION(frechet_distance_3d, measure<Space3d, Match::kWithin>)
FRECHET_FUNCTION(frechet_distance_geography, measure<Globe, Match::kWithin>)
FRECHET_FUNCTION(frechet_distance_undirected, measure<Plane, Match::kWithinUndirected>)
FRECHET_FUNCTION(frechet_distance_undirected_geography, measure<Globe, Match::kWithinUndirected>)
FRECHET_FUNCTION(frechet_subcurve_distance, measure<Plane, Match::kContainsQuery>)
FRECHET_FUNCTION(frechet_subcurve_distance_geography, measure<Globe, Match::kContainsQuery>)

FRECHET_FUNCTION(frechet_is_curve, is_curve<Plane>)
FRECHET_FUNCTION(frechet_is_curve_geography, is_curve<Globe>)

}  // namespace frechet::pg

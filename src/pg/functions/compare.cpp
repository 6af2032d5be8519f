// The predicates and distances.
#include "kernel/index/match.h"
#include "pg/values/arguments.h"
#include "pg/values/recent_distances.h"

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

// Whether the first vertex of a toasted line already shows that it is too far.
template <class Space>
bool far_by_summary(Datum toasted, const Prepared<Space>& other, double distance) {
  const auto line = summarize_line(Detoasted(toasted, LineSummary::kBytes).bytes());
  if (!line || line->srid != other.srid() || other.empty()) return false;
  return Space::starts_too_far(line->start, other.shape(), distance);
}

// In a scan of a table, most rows are rejected without reading more than their first chunk.
template <class Space>
Datum within_by_start_first(FunctionCallInfo fcinfo) {
  const double distance = checked_distance(PG_GETARG_FLOAT8(2));
  auto& arguments = call_site_state<CurveArguments<Space>>(fcinfo);
  const Prepared<Space>* a = arguments.load_if_cheap(fcinfo, 0, kCurveNames);
  const Prepared<Space>* b = arguments.load_if_cheap(fcinfo, 1, kCurveNames);
  if ((a == nullptr) != (b == nullptr)) {
    const int unread = a == nullptr ? 0 : 1;
    if (!arguments.slot(unread).repeats(PG_GETARG_DATUM(unread)) &&
        far_by_summary(PG_GETARG_DATUM(unread), a == nullptr ? *b : *a, distance)) {
      PG_RETURN_BOOL(false);
    }
  }
  if (a == nullptr) a = &arguments.load(fcinfo, 0, kCurveNames);
  if (b == nullptr) b = &arguments.load(fcinfo, 1, kCurveNames);
  PG_RETURN_BOOL(CurveArguments<Space>::checked(*a, *b).match(Match::kWithin, distance));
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

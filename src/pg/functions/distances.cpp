// The entry points of frechet_distance and its variants: in 3D, undirected, to a part of a track,
// and between closed curves.
#include "kernel/measure/relation.h"
#include "pg/curves/arguments.h"
#include "pg/curves/recent_distances.h"
#include "pg/predicates/closed_curves.h"

namespace frechet::pg {
namespace {

template <class Space>
struct MeasureState : CurveArguments<Space> {
  std::shared_ptr<RecentDistances<Space>> recent = shared_cache<RecentDistances<Space>>();
};

template <class Space, CurveRelation kRelation>
Datum measure(FunctionCallInfo fcinfo) {
  auto& state = call_site_state<MeasureState<Space>>(fcinfo);
  const auto curves = state.load_both(
      fcinfo, kRelation == CurveRelation::kContainsQuery ? kTrackAndRoute : kCurveNames);
  if (curves.any_empty()) PG_RETURN_NULL();
  PG_RETURN_FLOAT8(
      state.recent->get(kRelation, state.slot(0).latest(), state.slot(1).latest(), [&] {
        return Space::measure(curves.a.shape(), curves.b.shape(), [](const auto& a, const auto& b) {
          return least_distance(kRelation, a, b);
        });
      }));
}

template <class Space>
Datum measure_closed(FunctionCallInfo fcinfo) {
  const auto rings = curve_arguments<RingsOn<Space>>(fcinfo);
  if (rings.any_empty()) PG_RETURN_NULL();
  const bool directed = direction_counts(rings.a.line(), rings.b.line(), PG_GETARG_BOOL(2));
  PG_RETURN_FLOAT8(Space::measure(
      rings.a.shape(), rings.b.shape(),
      [&](const auto& a, const auto& b) { return distance_closed(a, b, ways_round(directed)); }));
}

}  // namespace

FRECHET_FUNCTION(frechet_distance, measure<Plane, CurveRelation::kWithin>)
FRECHET_FUNCTION(frechet_distance_3d, measure<Space3d, CurveRelation::kWithin>)
FRECHET_FUNCTION(frechet_distance_geography, measure<Globe, CurveRelation::kWithin>)
FRECHET_FUNCTION(frechet_distance_undirected, measure<Plane, CurveRelation::kWithinUndirected>)
FRECHET_FUNCTION(frechet_distance_undirected_geography,
                 measure<Globe, CurveRelation::kWithinUndirected>)
FRECHET_FUNCTION(frechet_subcurve_distance, measure<Plane, CurveRelation::kContainsQuery>)
FRECHET_FUNCTION(frechet_subcurve_distance_geography, measure<Globe, CurveRelation::kContainsQuery>)
FRECHET_FUNCTION(frechet_distance_closed, measure_closed<Plane>)
FRECHET_FUNCTION(frechet_distance_closed_geography, measure_closed<Globe>)

}  // namespace frechet::pg

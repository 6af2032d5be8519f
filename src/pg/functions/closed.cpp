// The predicate and the distance of closed curves.
#include "pg/functions/closed.h"

#include "pg/curves/arguments.h"

namespace frechet::pg {
namespace {

template <class Space>
Datum predicate(FunctionCallInfo fcinfo) {
  const double distance = checked_distance(PG_GETARG_FLOAT8(2));
  const auto rings =
      call_site_state<CurveArguments<RingsOn<Space>>>(fcinfo).load_unless_far(fcinfo, distance);
  PG_RETURN_BOOL(rings && rings_within(rings->a, rings->b, distance, PG_GETARG_BOOL(3)));
}

template <class Space>
Datum measure(FunctionCallInfo fcinfo) {
  const auto rings = curve_arguments<RingsOn<Space>>(fcinfo);
  if (rings.any_empty()) PG_RETURN_NULL();
  const bool directed = direction_counts(rings.a.line(), rings.b.line(), PG_GETARG_BOOL(2));
  PG_RETURN_FLOAT8(Space::measure(
      rings.a.shape(), rings.b.shape(),
      [&](const auto& a, const auto& b) { return distance_closed(a, b, directed); }));
}

}  // namespace

FRECHET_FUNCTION(frechet_within_closed, predicate<Plane>)
FRECHET_FUNCTION(frechet_within_closed_geography, predicate<Globe>)
FRECHET_FUNCTION(frechet_distance_closed, measure<Plane>)
FRECHET_FUNCTION(frechet_distance_closed_geography, measure<Globe>)

}  // namespace frechet::pg

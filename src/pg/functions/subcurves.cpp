// The entry point of frechet_subcurves, which returns each pass of a track along a route.
#include "kernel/decide/within.h"
#include "kernel/measure/distance.h"
#include "kernel/subcurves/passes.h"
#include "pg/curves/arguments.h"
#include "pg/curves/results.h"

namespace frechet::pg {
namespace {

template <class Space>
Datum passes(FunctionCallInfo fcinfo) {
  const Rows rows(fcinfo);
  const double limit = checked_distance(PG_GETARG_FLOAT8(2));
  const auto curves = curve_arguments<Space>(fcinfo, kTrackAndRoute);
  if (curves.any_empty()) PG_RETURN_VOID();
  const auto seen =
      Space::comparison(curves.a.shape(), curves.b.shape(), limit, contains<Space::kDim>);
  for (const Stretch& pass : find_passes(seen.a, seen.b, seen.distance)) {
    const double measured = Space::from_kernel(distance(Excerpt(seen.a, pass).curve(), seen.b));
    // The rounding of a pass's ends must not put it beyond the distance that it was found at.
    rows.add(position_datum(curves.a, pass.from), position_datum(curves.a, pass.to),
             Float8GetDatum(std::min(measured, limit)), part_of(curves.a, pass));
  }
  PG_RETURN_VOID();
}

}  // namespace

FRECHET_FUNCTION(frechet_subcurves, passes<Plane>)
FRECHET_FUNCTION(frechet_subcurves_geography, passes<Globe>)

}  // namespace frechet::pg

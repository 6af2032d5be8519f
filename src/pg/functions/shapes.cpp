// The functions that return geometry: leashes, and the passes of a track.
#include "kernel/decide/within.h"
#include "kernel/matching/matching.h"
#include "kernel/measure/distance.h"
#include "kernel/subcurves/passes.h"
#include "pg/curves/arguments.h"
#include "pg/curves/results.h"

namespace frechet::pg {
namespace {

template <class Space>
std::string leash_line(const typename CurveArguments<Space>::Pair& curves, const Leash& leash) {
  const Layout layout = {curves.a.srid(), false, false, curves.a.line().layout().geodetic};
  return serialize_line(layout,
                        {ordinates_at(curves.a, leash[0]), ordinates_at(curves.b, leash[1])});
}

// The curves on which the distance is measured.
template <class Space>
Comparison<Space::kDim> measured(const typename CurveArguments<Space>::Pair& curves) {
  return Space::comparison(curves.a.shape(), curves.b.shape(), kInfinity, within<Space::kDim>);
}

template <class Space>
Datum matching(FunctionCallInfo fcinfo) {
  const Rows rows(fcinfo);
  const auto curves = curve_arguments<Space>(fcinfo);
  if (curves.any_empty()) PG_RETURN_VOID();
  const auto seen = measured<Space>(curves);
  int step = 0;
  std::array<Datum, 2> previous{};
  for (const Leash& leash : optimal_traversal(seen.a, seen.b)) {
    const std::array<Datum, 2> at = {position_datum(curves.a, leash[0]),
                                     position_datum(curves.b, leash[1])};
    // Positions are coarser than locations.
    if (std::exchange(previous, at) == at) continue;
    rows.add(Int32GetDatum(++step), at[0], at[1], leash_line<Space>(curves, leash));
  }
  PG_RETURN_VOID();
}

template <class Space>
Datum longest(FunctionCallInfo fcinfo) {
  const auto curves = curve_arguments<Space>(fcinfo);
  if (curves.any_empty()) PG_RETURN_NULL();
  const auto seen = measured<Space>(curves);
  return make_varlena(
      leash_line<Space>(curves, longest_leash(seen.a, seen.b, distance(seen.a, seen.b))));
}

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

FRECHET_FUNCTION(frechet_matching, matching<Plane>)
FRECHET_FUNCTION(frechet_matching_geography, matching<Globe>)
FRECHET_FUNCTION(frechet_longest_leash, longest<Plane>)
FRECHET_FUNCTION(frechet_longest_leash_geography, longest<Globe>)
FRECHET_FUNCTION(frechet_subcurves, passes<Plane>)
FRECHET_FUNCTION(frechet_subcurves_geography, passes<Globe>)

}  // namespace frechet::pg

// The entry points of frechet_matching and frechet_longest_leash, which show the points of two
// curves that the Fréchet distance pairs.
#include "kernel/matching/matching.h"

#include "kernel/decide/within.h"
#include "kernel/measure/distance.h"
#include "pg/curves/arguments.h"
#include "pg/curves/results.h"

namespace frechet::pg {
namespace {

template <class Space>
std::string leash_line(const typename CurveArguments<Space>::Pair& curves, const Leash& leash) {
  return serialize_line(curves.a.line().layout().without_z_and_m(),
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
    // Two locations can round to one position.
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

}  // namespace

FRECHET_FUNCTION(frechet_matching, matching<Plane>)
FRECHET_FUNCTION(frechet_matching_geography, matching<Globe>)
FRECHET_FUNCTION(frechet_longest_leash, longest<Plane>)
FRECHET_FUNCTION(frechet_longest_leash_geography, longest<Globe>)

}  // namespace frechet::pg

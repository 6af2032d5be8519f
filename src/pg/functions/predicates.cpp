// The entry points of the predicates, such as frechet_within, for calls that no index decides; and
// of frechet_is_curve. What each predicate does is in pg/predicates/.
#include "pg/predicates/table.h"

namespace frechet::pg {
namespace {

template <class Space, const auto& kPredicate>
Datum call(FunctionCallInfo fcinfo) {
  using Predicate = decltype(kPredicate);
  using RowReading = RowReadingOf<Predicate, Space>;
  const Parameters parameters = kPredicate.read_parameters(fcinfo, PG_GETARG_FLOAT8(2));
  const TestOf<Predicate, Space> test(kPredicate, parameters);
  // The first bytes of a value give only X and Y of its start.
  if constexpr (kPredicate.rejects_by_start() && Space::kReadDimensions == 2) {
    auto& arguments = call_site_state<CurveArguments<RowReading>>(fcinfo);
    const auto values = arguments.load_unless_far(fcinfo, checked_distance(parameters.distance));
    PG_RETURN_BOOL(values && test.decide(values->a, values->b));
  } else {
    auto& arguments =
        call_site_state<UnlikeArguments<RowReading, QueryReadingOf<Predicate, Space>>>(fcinfo);
    const auto values = arguments.load_both(fcinfo, kPredicate.argument_names());
    PG_RETURN_BOOL(test.decide(values.a, values.b));
  }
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

FRECHET_FUNCTION(frechet_within, call<Plane, kWithin>)
FRECHET_FUNCTION(frechet_within_3d, call<Space3d, kWithin>)
FRECHET_FUNCTION(frechet_within_geography, call<Globe, kWithin>)
FRECHET_FUNCTION(frechet_within_undirected, call<Plane, kWithinUndirected>)
FRECHET_FUNCTION(frechet_within_undirected_geography, call<Globe, kWithinUndirected>)
FRECHET_FUNCTION(frechet_contains, call<Plane, kContainsQuery>)
FRECHET_FUNCTION(frechet_contains_geography, call<Globe, kContainsQuery>)
FRECHET_FUNCTION(frechet_within_closed, call<Plane, kWithinClosed>)
FRECHET_FUNCTION(frechet_within_closed_geography, call<Globe, kWithinClosed>)
FRECHET_FUNCTION(frechet_shares_path, call<Plane, kRowAlongQuery>)
FRECHET_FUNCTION(frechet_shares_path_geography, call<Globe, kRowAlongQuery>)
FRECHET_FUNCTION(frechet_similar, call<Plane, kSimilar>)
FRECHET_FUNCTION(frechet_similar_geography, call<Globe, kSimilar>)

FRECHET_FUNCTION(frechet_is_curve, is_curve<Plane>)
FRECHET_FUNCTION(frechet_is_curve_geography, is_curve<Globe>)

}  // namespace frechet::pg

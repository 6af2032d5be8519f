// The index operator, and the function that builds its right operand.
#include "pg/probe.h"

#include "pg/arguments.h"

namespace frechet::pg {
namespace {

constexpr Names kIndexNames = {"the indexed value", "the query"};

template <class Space>
Datum make_probe(FunctionCallInfo fcinfo) {
  const int32_t code = checked_code(PG_GETARG_INT32(2));
  const double distance = checked_distance(PG_GETARG_FLOAT8(1));
  const Prepared<Space>& query =
      call_site_state<CurveArguments<Space>>(fcinfo).load(fcinfo, 0, {kIndexNames[1], nullptr});
  return make_varlena(Probe::header(code, distance, query.digest()), query.bytes());
}

template <class Space>
Datum matches_probe(FunctionCallInfo fcinfo) {
  const Detoasted operand(PG_GETARG_DATUM(1));
  const Probe probe = Probe::read(operand.bytes());
  if (probe.prefilter_only) PG_RETURN_BOOL(true);
  auto& arguments = call_site_state<CurveArguments<Space>>(fcinfo);
  const Prepared<Space>& query = arguments.slot(1).load(probe.curve, kIndexNames[1]);
  const Prepared<Space>& row = arguments.load(fcinfo, 0, kIndexNames);
  PG_RETURN_BOOL(arguments.checked(row, query).match(probe.match, probe.distance));
}

}  // namespace

FRECHET_FUNCTION(frechet_probe, make_probe<Plane>)
FRECHET_FUNCTION(frechet_probe_geography, make_probe<Globe>)
FRECHET_FUNCTION(frechet_matches, matches_probe<Plane>)
FRECHET_FUNCTION(frechet_matches_geography, matches_probe<Globe>)

}  // namespace frechet::pg

// The index operator, and the function that builds its right operand.
#include "pg/index/probe.h"

#include "pg/values/arguments.h"

namespace frechet::pg {
namespace {

constexpr Names kIndexNames = {"the indexed value", "the query"};

template <class Space>
Datum make_probe(FunctionCallInfo fcinfo) {
  Probe<Space> probe = {checked_code(PG_GETARG_INT32(2)), MyProcPid, PG_GETARG_FLOAT8(1), {}};
  try {
    probe.distance = checked_distance(probe.distance);
    probe.query = LiveCurves<Space>::handle_of(
        call_site_state<CurveArguments<Space>>(fcinfo).load(fcinfo, 0, {kIndexNames[1], nullptr}));
  } catch (const SqlError&) {
    return make_varlena(probe.bytes(), Detoasted(PG_GETARG_DATUM(0)).bytes());
  }
  return make_varlena(probe.bytes());
}

template <class Space>
Datum matches_probe(FunctionCallInfo fcinfo) {
  const Detoasted operand(PG_GETARG_DATUM(1));
  const auto probe = Probe<Space>::read(operand.bytes());
  if (probe.prefilter_only()) PG_RETURN_BOOL(true);
  const double distance = checked_distance(probe.distance);
  const SharedCurve<Space> query =
      probe.has_bad_arguments()
          ? LiveCurves<Space>::prepare(operand.bytes().substr(sizeof probe), kIndexNames[1])
          : probe.curve();
  auto& arguments = call_site_state<CurveArguments<Space>>(fcinfo);
  const Prepared<Space>& row = arguments.load(fcinfo, 0, kIndexNames);
  PG_RETURN_BOOL(arguments.checked(row, *query).match(probe.match(), distance));
}

}  // namespace

FRECHET_FUNCTION(frechet_probe, make_probe<Plane>)
FRECHET_FUNCTION(frechet_probe_geography, make_probe<Globe>)
FRECHET_FUNCTION(frechet_matches, matches_probe<Plane>)
FRECHET_FUNCTION(frechet_matches_geography, matches_probe<Globe>)

}  // namespace frechet::pg

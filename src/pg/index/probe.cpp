// The index operator, and the function that builds its right operand.
#include "pg/index/probe.h"

#include "pg/curves/arguments.h"
#include "pg/functions/closed.h"
#include "pg/postgis/detoast.h"

namespace frechet::pg {
namespace {

constexpr Names kIndexNames = {"the indexed value", "the query"};

template <class Space, class Check>
Datum probe_datum(FunctionCallInfo fcinfo, Probe probe, const Check& check) {
  try {
    check(probe);
    probe.query = LiveCurves<Space>::handle_of(
        call_site_state<CurveArguments<Space>>(fcinfo).load(fcinfo, 0, {kIndexNames[1], nullptr}));
  } catch (const SqlError&) {
    return make_varlena(probe.bytes(), Detoasted(PG_GETARG_DATUM(0)).bytes());
  }
  return make_varlena(probe.bytes());
}

void check_distance(Probe& probe) { probe.distance = checked_distance(probe.distance); }

template <class Space>
Datum make_probe(FunctionCallInfo fcinfo) {
  return probe_datum<Space>(
      fcinfo, {checked_code(PG_GETARG_INT32(2), 0), MyProcPid, PG_GETARG_FLOAT8(1), 0, 0, {}},
      check_distance);
}

template <class Space>
Datum make_closed_probe(FunctionCallInfo fcinfo) {
  const int32_t code = checked_code(PG_GETARG_INT32(2), kClosed);
  return probe_datum<RingsOn<Space>>(
      fcinfo, {code, MyProcPid, PG_GETARG_FLOAT8(1), 0, PG_GETARG_BOOL(3), {}}, check_distance);
}

template <class Space>
Datum make_sharing_probe(FunctionCallInfo fcinfo) {
  return probe_datum<LinesOn<Space>>(fcinfo,
                                     {checked_code(PG_GETARG_INT32(2), kSharing),
                                      MyProcPid,
                                      PG_GETARG_FLOAT8(1),
                                      PG_GETARG_FLOAT8(3),
                                      PG_GETARG_BOOL(4),
                                      {}},
                                     [](Probe& probe) { probe.sharing_test<Space>(); });
}

template <class Space>
SharedCurve<Space> query_of(const Probe& probe, std::string_view operand) {
  return probe.has_bad_arguments()
             ? LiveCurves<Space>::prepare(operand.substr(sizeof probe), kIndexNames[1])
             : probe.curve<Space>();
}

// Keys of version 1 do not tell polygons or lines with gaps from rows that a search skips, so the
// recheck does. Null for such a row.
template <class Space>
const Prepared<Space>* row_unless_skipped(FunctionCallInfo fcinfo,
                                          CurveArguments<Space>& arguments) try {
  return &arguments.load(fcinfo, 0, kIndexNames);
} catch (const SqlError&) {
  return nullptr;
}

template <class Space>
bool matches_ring(FunctionCallInfo fcinfo, const Probe& probe, std::string_view operand) {
  const auto* row =
      row_unless_skipped(fcinfo, call_site_state<EitherArguments<Space>>(fcinfo).rings);
  if (row == nullptr) return false;
  if (probe.prefilter_only()) return true;
  const double distance = checked_distance(probe.distance);
  const auto query = query_of<RingsOn<Space>>(probe, operand);
  check_same_srid(row->line(), query->line());
  return rings_within(*row, *query, distance, probe.directed != 0);
}

template <class Space>
bool shares(FunctionCallInfo fcinfo, const Probe& probe, std::string_view operand) {
  const auto* row =
      row_unless_skipped(fcinfo, call_site_state<EitherArguments<Space>>(fcinfo).lines);
  if (row == nullptr) return false;
  if (probe.prefilter_only()) return true;
  const SharingTest test = probe.sharing_test<Space>();
  const auto query = query_of<LinesOn<Space>>(probe, operand);
  check_same_srid(row->line(), query->line());
  return test.holds(*row, *query);
}

template <class Space>
Datum matches_probe(FunctionCallInfo fcinfo) {
  const Detoasted operand(PG_GETARG_DATUM(1));
  const auto probe = Probe::read(operand.bytes());
  if (is_sharing(probe.code)) PG_RETURN_BOOL(shares<Space>(fcinfo, probe, operand.bytes()));
  if (is_closed(probe.code)) PG_RETURN_BOOL(matches_ring<Space>(fcinfo, probe, operand.bytes()));
  if (probe.prefilter_only()) PG_RETURN_BOOL(true);
  const double distance = checked_distance(probe.distance);
  const SharedCurve<Space> query = query_of<Space>(probe, operand.bytes());
  auto& arguments = call_site_state<EitherArguments<Space>>(fcinfo).curves;
  const Prepared<Space>& row = arguments.load(fcinfo, 0, kIndexNames);
  PG_RETURN_BOOL(arguments.checked(row, *query).match(probe.match(), distance));
}

}  // namespace

FRECHET_FUNCTION(frechet_probe, make_probe<Plane>)
FRECHET_FUNCTION(frechet_probe_geography, make_probe<Globe>)
FRECHET_FUNCTION(frechet_sharing_probe, make_sharing_probe<Plane>)
FRECHET_FUNCTION(frechet_sharing_probe_geography, make_sharing_probe<Globe>)
FRECHET_FUNCTION(frechet_closed_probe, make_closed_probe<Plane>)
FRECHET_FUNCTION(frechet_closed_probe_geography, make_closed_probe<Globe>)
FRECHET_FUNCTION(frechet_matches, matches_probe<Plane>)
FRECHET_FUNCTION(frechet_matches_geography, matches_probe<Globe>)

}  // namespace frechet::pg

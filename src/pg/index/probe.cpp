// The functions that make probes, and the index operator @~, by which the server rechecks a row
// that its key did not settle.
#include "pg/index/probe.h"

namespace frechet::pg {
namespace {

constexpr Names kIndexNames = {"the indexed value", "the query"};

template <class Space, class Predicate>
Datum probe_of(const Predicate& predicate, int32_t code, FunctionCallInfo fcinfo) {
  using Reading = QueryReadingOf<Predicate, Space>;
  const Parameters given = Predicate::read_parameters(fcinfo, PG_GETARG_FLOAT8(1));
  Probe probe = {code, MyProcPid, given.distance, given.amount, given.directed, {}};
  try {
    const TestOf<Predicate, Space> checked(predicate, given);
    auto& arguments = call_site_state<AnyArguments>(fcinfo).read_as<Reading>();
    probe.query =
        LiveCurves<Reading>::handle_of(arguments.load(fcinfo, 0, {kIndexNames[1], nullptr}));
  } catch (const SqlError&) {
    return make_varlena(probe.bytes(), Detoasted(PG_GETARG_DATUM(0)).bytes());
  }
  return make_varlena(probe.bytes());
}

// The probe function of `Family`, which serves every predicate that names it. Its arguments are the
// query, the distance, the code, and the predicate's further parameters.
template <class Space, class Family>
Datum make_probe(FunctionCallInfo fcinfo) {
  const int32_t code = PG_GETARG_INT32(2);
  const ListedPredicate* listed = find_predicate(code);
  if (listed == nullptr) refuse_code(code);
  return listed->visit([&](const auto& predicate) -> Datum {
    using Predicate = std::decay_t<decltype(predicate)>;
    if constexpr (std::string_view(Predicate::kProbeFunction) == Family::kProbeFunction) {
      return probe_of<Space>(predicate, code, fcinfo);
    } else {
      refuse_code(code);
    }
  });
}

template <class Space, class Predicate>
bool recheck(const Predicate& predicate, const Probe& probe, std::string_view operand,
             FunctionCallInfo fcinfo) {
  using RowReading = RowReadingOf<Predicate, Space>;
  using QueryReading = QueryReadingOf<Predicate, Space>;
  const auto load_row = [&] {
    return &call_site_state<AnyArguments>(fcinfo).read_as<RowReading>().load(fcinfo, 0,
                                                                             kIndexNames);
  };
  const Prepared<RowReading>* row = nullptr;
  try {
    if (kRecheckSkipsBadRows<Predicate>) row = load_row();
  } catch (const SqlError&) {
    return false;
  }
  if (probe.prefilter_only()) return true;
  // Bad arguments raise here, in the order of a plain call.
  const TestOf<Predicate, Space> test(predicate, probe.parameters());
  const SharedCurve<QueryReading> query =
      probe.has_bad_arguments()
          ? LiveCurves<QueryReading>::prepare(operand.substr(sizeof probe), kIndexNames[1])
          : probe.find_query<QueryReading>();
  if (row == nullptr) row = load_row();
  check_same_srid(row->line(), query->line());
  return test.decide(*row, *query);
}

template <class Space>
Datum matches_probe(FunctionCallInfo fcinfo) {
  const Detoasted operand(PG_GETARG_DATUM(1));
  const auto probe = Probe::read(operand.bytes());
  PG_RETURN_BOOL(probe.listing().visit([&](const auto& predicate) {
    return recheck<Space>(predicate, probe, operand.bytes(), fcinfo);
  }));
}

}  // namespace

FRECHET_FUNCTION(frechet_probe, make_probe<Plane, WholeCurves>)
FRECHET_FUNCTION(frechet_probe_geography, make_probe<Globe, WholeCurves>)
FRECHET_FUNCTION(frechet_sharing_probe, make_probe<Plane, SharedLines>)
FRECHET_FUNCTION(frechet_sharing_probe_geography, make_probe<Globe, SharedLines>)
FRECHET_FUNCTION(frechet_closed_probe, make_probe<Plane, ClosedCurves>)
FRECHET_FUNCTION(frechet_closed_probe_geography, make_probe<Globe, ClosedCurves>)
FRECHET_FUNCTION(frechet_matches, matches_probe<Plane>)
FRECHET_FUNCTION(frechet_matches_geography, matches_probe<Globe>)

}  // namespace frechet::pg

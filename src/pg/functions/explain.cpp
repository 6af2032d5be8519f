// The entry points of frechet_explain and frechet_svg, which show how a decision was reached: as
// counts of the work done, and as a picture.
#include "kernel/certificate/certify.h"
#include "kernel/decide/decider.h"
#include "kernel/decide/statistics.h"
#include "kernel/decide/within.h"
#include "kernel/matching/matching.h"
#include "kernel/measure/distance.h"
#include "kernel/svg/picture.h"
#include "pg/curves/arguments.h"
#include "pg/functions/certificate_json.h"

extern "C" {
#include "access/htup_details.h"
#include "funcapi.h"
}

namespace frechet::pg {
namespace {

template <class Space>
Datum explain(FunctionCallInfo fcinfo) {
  const double distance = checked_distance(PG_GETARG_FLOAT8(2));
  const auto curves = curve_arguments<Space>(fcinfo);
  if (curves.any_empty()) PG_RETURN_NULL();
  const auto seen =
      Space::comparison(curves.a.shape(), curves.b.shape(), distance, within<Space::kDim>);
  const FallbackCounts before = fallback_counts;
  Statistics statistics;
  const Decision decision =
      decide(FreeSpace<Space::kDim>(seen.a, seen.b, seen.distance), statistics);

  std::vector<Datum> values = {BoolGetDatum(decision.within),
                               make_varlena(kStageNames[static_cast<int>(decision.stage)]),
                               Int64GetDatum(statistics.boxes)};
  for (const int64_t uses : statistics.rule_uses) values.push_back(Int64GetDatum(uses));
  values.push_back(Int64GetDatum(fallback_counts.long_double - before.long_double));
  values.push_back(Int64GetDatum(fallback_counts.exact - before.exact));
  return call_server([&] {
    TupleDesc row = nullptr;
    if (get_call_result_type(fcinfo, nullptr, &row) != TYPEFUNC_COMPOSITE ||
        row->natts != static_cast<int>(values.size())) {
      elog(ERROR, "frechet_explain does not match its declaration");
    }
    auto* nulls = static_cast<bool*>(palloc0(values.size() * sizeof(bool)));
    return HeapTupleGetDatum(heap_form_tuple(BlessTupleDesc(row), values.data(), nulls));
  });
}

template <class Space>
Datum picture(FunctionCallInfo fcinfo) {
  const double threshold = checked_distance(PG_GETARG_FLOAT8(2));
  const auto curves = curve_arguments<Space>(fcinfo);
  if (curves.any_empty()) PG_RETURN_NULL();
  const auto seen =
      Space::comparison(curves.a.shape(), curves.b.shape(), threshold, within<Space::kDim>);
  const double apart = distance(seen.a, seen.b);
  // That is the distance, unless the globe measures it on its other surface.
  const auto measure = [&](const auto& a, const auto& b) {
    return &a == &seen.a ? apart : distance(a, b);
  };
  const Caption caption = {
      threshold,
      Space::measure(curves.a.shape(), curves.b.shape(), measure),
      std::is_same_v<Space, Globe> ? LengthUnit::kMetres : LengthUnit::kUnknown,
      {curves.a.line().size(), curves.b.line().size()}};
  try {
    return make_varlena(
        draw(seen.a, seen.b, seen.distance, longest_leash(seen.a, seen.b, apart), caption));
  } catch (const CertificateTooLarge&) {
    refuse_large_certificate();
  }
}

}  // namespace

FRECHET_FUNCTION(frechet_explain, explain<Plane>)
FRECHET_FUNCTION(frechet_explain_geography, explain<Globe>)
FRECHET_FUNCTION(frechet_svg, picture<Plane>)
FRECHET_FUNCTION(frechet_svg_geography, picture<Globe>)

}  // namespace frechet::pg

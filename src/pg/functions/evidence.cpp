// The functions that show why a decision came out as it did.
#include "kernel/certificate/certify.h"
#include "kernel/certificate/verifier.h"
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

// Beyond a quarter circle, "not within" rests on two comparisons, and a certificate holds one.
template <class Space>
bool is_provable(bool within, double distance) {
  return within || !std::is_same_v<Space, Globe> || distance < kQuarterCircle;
}

template <class Space>
Datum certificate(FunctionCallInfo fcinfo) {
  const double distance = checked_distance(PG_GETARG_FLOAT8(2));
  const auto curves = curve_arguments<Space>(fcinfo);
  if (curves.any_empty()) PG_RETURN_NULL();
  const double radius = Space::kernel_at_least(distance);
  Certificate proof;
  try {
    proof = certify(curves.a.curve(), curves.b.curve(), radius);
  } catch (const CertificateTooLarge&) {
    refuse_large_certificate();
  }
  if (!is_provable<Space>(proof.within, distance)) {
    throw SqlError{sqlstate::kLimitExceeded,
                   "curves more than 10000000 m apart have no certificate at a distance of " +
                       number_text(distance),
                   "Ask for a distance under 10000000."};
  }
  return write_certificate(proof, [&](int axis, const CertifiedLocation& spot) {
    const Prepared<Space>& own = axis == 0 ? curves.a : curves.b;
    const Prepared<Space>& other = axis == 0 ? curves.b : curves.a;
    const double position = approximate_position(spot, own.curve(), other.curve(), radius);
    return 1 + Space::original(own.shape(), Location::at(position)).position();
  });
}

template <class Space>
Datum check_certificate(FunctionCallInfo fcinfo) {
  const double distance = checked_distance(PG_GETARG_FLOAT8(2));
  const auto curves = curve_arguments<Space>(fcinfo);
  const Certificate claim = read_certificate(PG_GETARG_DATUM(3));
  PG_RETURN_BOOL(
      !curves.any_empty() && is_provable<Space>(claim.within, distance) &&
      verify(curves.a.curve(), curves.b.curve(), Space::kernel_at_least(distance), claim));
}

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
  const Caption caption = {threshold,
                           Space::measure(curves.a.shape(), curves.b.shape(), measure),
                           std::is_same_v<Space, Globe>,
                           {curves.a.line().size(), curves.b.line().size()}};
  try {
    return make_varlena(
        draw(seen.a, seen.b, seen.distance, longest_leash(seen.a, seen.b, apart), caption));
  } catch (const CertificateTooLarge&) {
    refuse_large_certificate();
  }
}

}  // namespace

FRECHET_FUNCTION(frechet_certificate, certificate<Plane>)
FRECHET_FUNCTION(frechet_certificate_geography, certificate<Globe>)
FRECHET_FUNCTION(frechet_verify, check_certificate<Plane>)
FRECHET_FUNCTION(frechet_verify_geography, check_certificate<Globe>)
FRECHET_FUNCTION(frechet_explain, explain<Plane>)
FRECHET_FUNCTION(frechet_explain_geography, explain<Globe>)
FRECHET_FUNCTION(frechet_svg, picture<Plane>)
FRECHET_FUNCTION(frechet_svg_geography, picture<Globe>)

}  // namespace frechet::pg

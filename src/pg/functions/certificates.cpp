// The entry points of frechet_certificate, which proves a decision, and of frechet_verify, which
// checks such a proof.
#include "kernel/certificate/certify.h"
#include "kernel/certificate/verifier.h"
#include "pg/curves/arguments.h"
#include "pg/functions/certificate_json.h"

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
  return write_certificate(proof, [&](int axis, const CertifiedLocation& at) {
    const Prepared<Space>& own = axis == 0 ? curves.a : curves.b;
    const Prepared<Space>& other = axis == 0 ? curves.b : curves.a;
    const double position = approximate_position(at, own.curve(), other.curve(), radius);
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

}  // namespace

FRECHET_FUNCTION(frechet_certificate, certificate<Plane>)
FRECHET_FUNCTION(frechet_certificate_geography, certificate<Globe>)
FRECHET_FUNCTION(frechet_verify, check_certificate<Plane>)
FRECHET_FUNCTION(frechet_verify_geography, check_certificate<Globe>)

}  // namespace frechet::pg

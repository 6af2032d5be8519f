#include "pg/index/prefilter.h"

#include "pg/values/arguments.h"

namespace frechet::pg {
namespace {

std::string box_value(const Prepared<Plane>& query, BoxRole role, double distance) {
  Box<2> box = query.curve().box();
  if (role == BoxRole::kFirstAnchor) box.high = box.low;
  if (role == BoxRole::kSecondAnchor) box.low = box.high;
  box = box.grown(distance);
  return serialize_line({query.srid()}, {{box.low[0], box.low[1]}, {box.high[0], box.high[1]}});
}

// PostGIS boxes geography on the unit sphere of normals.
std::string box_value(const Prepared<Globe>& query, BoxRole role, double metres) {
  // Under the ellipsoid's least radius of curvature, 6,335 km, by more than our distance's error.
  constexpr double kLeastRadius = 6.3e6;
  // Covers the sag of our pieces and the rounding of PostGIS's own boxes.
  constexpr double kSlack = 1e-6;
  const GlobeCurve& shape = query.shape();
  auto box =
      Box<3>::around(unit_normal(role == BoxRole::kSecondAnchor ? shape.back() : shape.front()));
  double sag = 0;
  if (role == BoxRole::kEnvelope) {
    // Normals at an angle t sag by t^2 / 8, and the error is more than kLeastRadius times that.
    const Approximation<3> rough = shape.rough();
    sag = rough.error;
    for (int vertex = 1; vertex < rough.curve.size(); ++vertex) {
      box.extend(Box<3>::around(unit_normal(rough.curve[vertex])));
      poll_interrupt(4);
    }
  }
  box = box.grown(std::min((metres + sag) / kLeastRadius, 2.0) + kSlack);
  const Layout layout = {query.srid(), false, false, true};
  // Two vertices, as PostGIS may ignore the stored box of a point.
  return serialize_line(layout, {query.line().vertex(0), query.line().vertex(0)}, &box);
}

// Passing every row lets the predicate itself raise the error, if a row gets that far.
template <class Space>
std::string box_of_everything() {
  const std::string point =
      serialize_line({4326, false, false, std::is_same_v<Space, Globe>}, {{}});
  return box_value(Prepared<Space>(point, "the query"), BoxRole::kEnvelope, kMaxDistance);
}

// Arguments: the query, the distance, the role, and the column's declared SRID or 0.
template <class Space>
Datum make_box(FunctionCallInfo fcinfo) try {
  const double distance = std::min(checked_distance(PG_GETARG_FLOAT8(1)), kMaxDistance);
  const Prepared<Space>& query =
      call_site_state<CurveArguments<Space>>(fcinfo).load(fcinfo, 0, {"the query", nullptr});
  if (query.empty()) PG_RETURN_NULL();
  // PostGIS's index ignores SRIDs.
  const bool other_srid = PG_GETARG_INT32(3) != 0 && PG_GETARG_INT32(3) != query.srid();
  return make_varlena(other_srid
                          ? box_of_everything<Space>()
                          : box_value(query, static_cast<BoxRole>(PG_GETARG_INT32(2)), distance));
} catch (const SqlError&) {
  return make_varlena(box_of_everything<Space>());
}

}  // namespace

FRECHET_FUNCTION(frechet_box, make_box<Plane>)
FRECHET_FUNCTION(frechet_box_geography, make_box<Globe>)

}  // namespace frechet::pg

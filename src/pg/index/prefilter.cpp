// _frechet_box(), by which a plain PostGIS index narrows a search. It makes a value whose box
// PostGIS's operators then compare with each row's; QueryBox lists the boxes.
#include "kernel/base/margins.h"
#include "kernel/index/ring_query.h"
#include "pg/curves/line_spaces.h"
#include "pg/predicates/predicate.h"

namespace frechet::pg {
namespace {

// Under the ellipsoid's least radius of curvature, 6,335 km, by more than our distance's error.
constexpr double kLeastRadius = 6.3e6;

enum class BoxRole { kEnvelope, kFirstAnchor, kSecondAnchor };

// A value whose box, as PostGIS sees it, holds every point within the distance of this box.
std::string value_around(Box<2> box, double distance) {
  box = box.grown(distance);
  return serialize_line({}, {{box.low[0], box.low[1]}, {box.high[0], box.high[1]}});
}

// PostGIS boxes geography on the unit sphere of normals.
std::string value_around(const Box<3>& box, double metres) {
  const double angle = std::min(metres / kLeastRadius, 2.0);
  // A track's box leaves out its bridged gaps, which span up to this angle and so bulge a little.
  const Box<3> grown = box.grown(angle + angle * angle / 8 + kGlobePrefilterMargin);
  // Two vertices, as PostGIS may ignore the stored box of a point.
  Layout geography;
  geography.srid = 4326;
  geography.geodetic = true;
  return serialize_line(geography, {{}, {}}, &grown);
}

Box<2> box_of(const Curve<2>& curve, BoxRole role) {
  Box<2> box = curve.box();
  if (role == BoxRole::kFirstAnchor) box.high = box.low;
  if (role == BoxRole::kSecondAnchor) box.low = box.high;
  return box;
}

Box<3> box_of(const GlobeCurve& shape, BoxRole role) {
  auto box =
      Box<3>::around(unit_normal(role == BoxRole::kSecondAnchor ? shape.back() : shape.front()));
  if (role != BoxRole::kEnvelope) return box;
  const Approximation<3> approximation = shape.approximation_for();
  for (int vertex = 1; vertex < approximation.curve.size(); ++vertex) {
    box.extend(Box<3>::around(unit_normal(approximation.curve[vertex])));
    poll_interrupt(4);
  }
  // Normals at an angle t sag by t^2 / 8, and the error is more than kLeastRadius times that.
  return box.grown(approximation.error / kLeastRadius);
}

// The box is grown by more than shared paths allow for rounding, so that it loses no match.
template <class Space>
Box<Space::kDim> box_of(const LineSet<Space>& lines, BoxRole /*role*/) {
  auto box = box_of(lines.shapes().front(), BoxRole::kEnvelope);
  for (const auto& shape : lines.shapes()) box.extend(box_of(shape, BoxRole::kEnvelope));
  return box.grown(box.magnitude() * kSharingPrefilterMargin + FLT_MIN);
}

template <class Space>
std::string operand_for(const Prepared<Space>& query, BoxRole role, double distance) {
  return value_around(box_of(query.shape(), role), distance);
}

// A ring's ends are one point, so its anchors are the ends of its longest extent. An open row may
// come near them only with its closing edge, of which the row's box holds just the chord.
std::string operand_for(const Prepared<RingsOn<Globe>>& query, BoxRole role, double metres) {
  const Approximation<3> approximation = query.shape().approximation_for();
  const Box<3>& box = approximation.curve.box();
  int longest = 0;
  for (int d = 1; d < 3; ++d) {
    if (box.high[d] - box.low[d] > box.high[longest] - box.low[longest]) longest = d;
  }
  const BoxSide side = role == BoxRole::kSecondAnchor ? BoxSide::kHigh : BoxSide::kLow;
  const int anchor = approximation.curve.extreme_vertex(longest, side);
  const double longest_chord =
      std::sqrt(squared_span(box, box)) + 2 * (approximation.error + metres);
  return value_around(Box<3>::around(unit_normal(approximation.curve[anchor])),
                      metres + bulge_of_edge(longest_chord));
}

// Passing every row lets the predicate itself raise the error, if a row gets that far.
template <class Space>
Datum box_of_everything() {
  return make_varlena(value_around(Box<Space::kDim>{}, kMaxDistance));
}

template <class Space>
Datum box_around_query(FunctionCallInfo fcinfo, BoxRole role) try {
  auto& arguments = call_site_state<AnyArguments>(fcinfo).read_as<Space>();
  const double distance = std::min(checked_distance(PG_GETARG_FLOAT8(1)), kMaxDistance);
  const Prepared<Space>& query = arguments.load(fcinfo, 0, {"the query", nullptr});
  if (query.empty()) PG_RETURN_NULL();
  // PostGIS's index ignores SRIDs.
  if (PG_GETARG_INT32(3) != 0 && PG_GETARG_INT32(3) != query.srid())
    return box_of_everything<Space>();
  return make_varlena(operand_for(query, role, distance));
} catch (const SqlError&) {
  return box_of_everything<Space>();
}

// Arguments: the query, the distance, the QueryBox, and the column's declared SRID or 0.
template <class Space>
Datum make_box(FunctionCallInfo fcinfo) {
  switch (static_cast<QueryBox>(PG_GETARG_INT32(2))) {
    case QueryBox::kEnvelope:
      break;
    case QueryBox::kFirstAnchor:
      return box_around_query<Space>(fcinfo, BoxRole::kFirstAnchor);
    case QueryBox::kSecondAnchor:
      return box_around_query<Space>(fcinfo, BoxRole::kSecondAnchor);
    case QueryBox::kEnvelopeOfLines:
      return box_around_query<LinesOn<Space>>(fcinfo, BoxRole::kEnvelope);
    case QueryBox::kEnvelopeOfRing:
      return box_around_query<RingsOn<Space>>(fcinfo, BoxRole::kEnvelope);
    case QueryBox::kFirstAnchorOfRing:
      return box_around_query<RingsOn<Space>>(fcinfo, BoxRole::kFirstAnchor);
    case QueryBox::kSecondAnchorOfRing:
      return box_around_query<RingsOn<Space>>(fcinfo, BoxRole::kSecondAnchor);
  }
  return box_around_query<Space>(fcinfo, BoxRole::kEnvelope);
}

}  // namespace

FRECHET_FUNCTION(frechet_box, make_box<Plane>)
FRECHET_FUNCTION(frechet_box_geography, make_box<Globe>)

}  // namespace frechet::pg

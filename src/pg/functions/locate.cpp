// The entry point of frechet_locate, which places points along a line in order.
#include "kernel/locate/locate.h"

#include "kernel/curve/stretch.h"
#include "pg/curves/arguments.h"
#include "pg/curves/distances.h"
#include "pg/curves/positions.h"
#include "pg/curves/results.h"

namespace frechet::pg {
namespace {

constexpr Names kNames = {"first argument (line)", "second argument (points)"};

Side checked_side(std::string_view side) {
  if (side == "both") return Side::kBoth;
  if (side == "right") return Side::kRight;
  if (side == "left") return Side::kLeft;
  throw SqlError{sqlstate::kInvalidParameter, "side must be 'both', 'right' or 'left'",
                 "Name the side of the line, facing along it, on which the points are expected, in "
                 "lower case."};
}

template <class Space>
Datum located_rows(FunctionCallInfo fcinfo) {
  const Rows rows(fcinfo);
  const double limit = checked_distance(PG_GETARG_FLOAT8(2));
  const Side side = checked_side(Detoasted(PG_GETARG_DATUM(3)).bytes());
  const auto& line =
      call_site_state<CurveArguments<MeasuredOn<Space>>>(fcinfo).load(fcinfo, 0, kNames);
  const Detoasted datum(PG_GETARG_DATUM(1));
  const SerializedLine given(datum.bytes(), kNames[1], Space::kReadDimensions,
                             Accepts::kGaps | Accepts::kPoints);
  check_same_srid(line.line(), given);
  if (given.size() == 0) PG_RETURN_VOID();
  const auto points = Space::points(given, kNames[1]);
  if (line.empty()) PG_RETURN_VOID();

  const auto places =
      locate<Space::kDim>(line.shape().lines(), points, Space::to_kernel(limit), side);
  for (int k = 0; k < given.size(); ++k) {
    std::optional<Datum> position;
    std::optional<Datum> along;
    std::optional<Datum> distance;
    std::optional<std::string> geom;
    if (const std::optional<Location>& place = places[k]) {
      const double measured = distance_in(Space(), points[k], point_at(line.curve(), *place));
      position = position_datum(line, *place);
      along = Float8GetDatum(line.shape().length_at(line.shape().original(*place)));
      // Rounding must not put a place beyond the distance that it was found at.
      distance = Float8GetDatum(std::min(measured, limit));
      geom = serialize_line(line.line().layout(), {ordinates_at(line, *place)});
    }
    rows.add(Int32GetDatum(k + 1), serialize_line(given.layout(), {given.vertex(k)}), position,
             along, distance, geom);
  }
  PG_RETURN_VOID();
}

}  // namespace

FRECHET_FUNCTION(frechet_locate, located_rows<Plane>)
FRECHET_FUNCTION(frechet_locate_geography, located_rows<Globe>)

}  // namespace frechet::pg

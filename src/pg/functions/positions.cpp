// The entry points of frechet_point_at, frechet_length_at and frechet_substring, which turn the
// positions that other functions return into points, lengths and parts of a line.
//
// A query calls them for row after row on the same line. So the line is prepared once, and the work
// that remains for a row is to recognize it.
#include "pg/curves/positions.h"

#include "pg/curves/arguments.h"

namespace frechet::pg {
namespace {

constexpr Names kNames = {"first argument (line)", nullptr};

// Reading the header of a part takes about as long as comparing this many times its bytes.
constexpr size_t kCostOfHeaders = 64;

// Whether the previous line answers for this one between two positions.
//
// A constant or a stored line is recognized at once, but one that the query computed has only its
// bytes to tell it by. Comparing them all for each row would take quadratic time. The answer
// depends only on the vertices around the positions, so it is enough that those are the same.
template <class Space>
bool can_stand_in(const Prepared<Space>& previous, Datum line, double start, double end) {
  const SerializedLine& known = previous.line();
  const size_t size = previous.bytes().size();
  const size_t headers = size - sizeof(double) * known.layout().width() * known.size();
  const auto is_on_line = [&](double position) {
    return position >= 1 && position <= known.size();
  };
  if (is_toasted(line) || headers * kCostOfHeaders > size || !is_on_line(start) ||
      !is_on_line(end)) {
    return false;
  }
  const Detoasted value(line);
  return value.bytes().size() == size &&
         agree_on(known, {value.bytes(), kNames[0], Space::kReadDimensions, Space::kAccepts},
                  {Location::at(std::min(start, end) - 1), Location::at(std::max(start, end) - 1)});
}

// Returns the first argument, or a line that is the same between two positions.
template <class Space>
const Prepared<Space>& line_between(FunctionCallInfo fcinfo, double start, double end) {
  auto& arguments = call_site_state<CurveArguments<Space>>(fcinfo);
  if (const Prepared<Space>* constant = arguments.known_constant(fcinfo, 0)) return *constant;
  const SharedCurve<Space>& previous = arguments.slot(0).latest();
  if (previous && can_stand_in(*previous, PG_GETARG_DATUM(0), start, end)) return *previous;
  return arguments.load(fcinfo, 0, kNames);
}

template <class Space>
Datum point_at_position(FunctionCallInfo fcinfo) {
  const double position = PG_GETARG_FLOAT8(1);
  const auto& prepared = line_between<LinesOn<Space>>(fcinfo, position, position);
  if (prepared.empty()) PG_RETURN_NULL();
  const SerializedLine& value = prepared.line();
  const Location at = checked_location(value, position, "line_position");
  return make_varlena(serialize_line(value.layout(), {point_of(value, prepared.shape(), at)}));
}

template <class Space>
Datum length_at_position(FunctionCallInfo fcinfo) {
  const auto& prepared =
      call_site_state<CurveArguments<MeasuredOn<Space>>>(fcinfo).load(fcinfo, 0, kNames);
  if (prepared.empty()) PG_RETURN_NULL();
  const Location at = checked_location(prepared.line(), PG_GETARG_FLOAT8(1), "line_position");
  PG_RETURN_FLOAT8(prepared.shape().length_at(at));
}

template <class Space>
Datum substring_between(FunctionCallInfo fcinfo) {
  const double start = PG_GETARG_FLOAT8(1);
  const double end = PG_GETARG_FLOAT8(2);
  const auto& prepared = line_between<LinesOn<Space>>(fcinfo, start, end);
  if (prepared.empty()) PG_RETURN_NULL();
  const SerializedLine& value = prepared.line();
  const Location from = checked_location(value, start, "start_position");
  const Location to = checked_location(value, end, "end_position");
  return make_varlena(substring_of(value, prepared.shape(), from, to));
}

}  // namespace

FRECHET_FUNCTION(frechet_point_at, point_at_position<Plane>)
FRECHET_FUNCTION(frechet_point_at_geography, point_at_position<Globe>)
FRECHET_FUNCTION(frechet_length_at, length_at_position<Plane>)
FRECHET_FUNCTION(frechet_length_at_geography, length_at_position<Globe>)
FRECHET_FUNCTION(frechet_substring, substring_between<Plane>)
FRECHET_FUNCTION(frechet_substring_geography, substring_between<Globe>)

}  // namespace frechet::pg

// The entry points of frechet_shared_paths, frechet_unshared_paths and frechet_coverage, which tell
// where and how much two lines run together. They read the arguments, call kernel/shared_paths, and
// build the results. The indexed predicates of this family are in pg/predicates/shared_paths.h.
#include "pg/predicates/shared_paths.h"
#include "pg/curves/arguments.h"
#include "pg/curves/results.h"

namespace frechet::pg {
namespace {

// Reads the arguments that follow the two lines: distance, min_span and directed.
template <class Space>
Sharing sharing_arguments(FunctionCallInfo fcinfo) {
  return checked_sharing<Space>(PG_GETARG_FLOAT8(2), PG_GETARG_FLOAT8(3), PG_GETARG_BOOL(4));
}

template <class Space>
Datum coverage_of_arguments(FunctionCallInfo fcinfo) {
  const Sharing sharing = sharing_arguments<Space>(fcinfo);
  const auto values = curve_arguments<LinesOn<Space>>(fcinfo);
  if (values.any_empty()) PG_RETURN_NULL();
  if (are_apart(values.a, values.b, sharing)) PG_RETURN_FLOAT8(0);
  PG_RETURN_FLOAT8(values.a.shape().coverage_by(values.b.shape(), sharing));
}

// Serializes a counterpart as part_of() does, but also one that runs through the first vertex of a
// ring. That vertex appears once, with the Z and M of the ring's end.
template <class Space>
std::string counterpart_of(const Prepared<Space>& b, const Counterpart& other) {
  if (!other.next_lap) return part_of(b, other.stretch, other.reversed);
  const auto given = [&](const Location& at) { return Space::original(b.shape(), at); };
  std::vector<Ordinates> vertices = {ordinates_at(b, other.stretch.from)};
  for (const Stretch& piece : {other.stretch, *other.next_lap}) {
    const int end = given(piece.to).ceiling();
    for (int vertex = given(piece.from).vertex + 1; vertex < end; ++vertex) {
      vertices.push_back(b.line().vertex(vertex));
      poll_interrupt(2);
    }
    vertices.push_back(ordinates_at(b, piece.to));
  }
  if (other.reversed) std::reverse(vertices.begin(), vertices.end());
  return serialize_line(b.line().layout(), vertices);
}

template <class Space>
Datum shared_rows(FunctionCallInfo fcinfo) {
  const Rows rows(fcinfo);
  const Sharing sharing = sharing_arguments<Space>(fcinfo);
  const auto [a, b] = curve_arguments<LinesOn<Space>>(fcinfo);
  if (are_apart(a, b, sharing)) PG_RETURN_VOID();
  SharedPaths paths(a.shape().lines(), b.shape().lines(), sharing);
  while (const auto part = paths.next()) {
    const Counterpart other = paths.counterpart(*part);
    Location start = other.stretch.from;
    Location end = other.next_lap.value_or(other.stretch).to;
    if (other.reversed) std::swap(start, end);
    rows.add(position_datum(a, part->from), position_datum(a, part->to), part_of(a, *part),
             position_datum(b, start), position_datum(b, end), counterpart_of(b, other),
             BoolGetDatum(other.reversed));
  }
  PG_RETURN_VOID();
}

template <class Space>
Datum unshared_rows(FunctionCallInfo fcinfo) {
  const Rows rows(fcinfo);
  const Sharing sharing = sharing_arguments<Space>(fcinfo);
  const auto [a, b] = curve_arguments<LinesOn<Space>>(fcinfo);
  if (a.empty() || b.empty()) PG_RETURN_VOID();
  for (const Stretch& part : unshared_paths(a.shape().lines(), b.shape().lines(), sharing)) {
    rows.add(position_datum(a, part.from), position_datum(a, part.to), part_of(a, part));
  }
  PG_RETURN_VOID();
}

}  // namespace

FRECHET_FUNCTION(frechet_shared_paths, shared_rows<Plane>)
FRECHET_FUNCTION(frechet_shared_paths_geography, shared_rows<Globe>)
FRECHET_FUNCTION(frechet_unshared_paths, unshared_rows<Plane>)
FRECHET_FUNCTION(frechet_unshared_paths_geography, unshared_rows<Globe>)
FRECHET_FUNCTION(frechet_coverage, coverage_of_arguments<Plane>)
FRECHET_FUNCTION(frechet_coverage_geography, coverage_of_arguments<Globe>)

}  // namespace frechet::pg

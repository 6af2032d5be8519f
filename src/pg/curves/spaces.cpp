#include "pg/curves/spaces.h"

#include "kernel/base/interrupt.h"
#include "kernel/curve/scan.h"
#include "kernel/exact/predicates.h"
#include "pg/border/error.h"
#include "pg/postgis/wgs84_srids.h"

namespace frechet::pg {
namespace {

[[noreturn]] void fail_at_vertex(const SerializedLine& line, const char* name, int vertex,
                                 const std::string& fault, const std::string& rule) {
  const std::string remedy =
      line.is_linestring() && line.stored_size() > 2
          ? " Drop the vertex from a line with " +
                line.sql("ST_RemovePoint(@, " + std::to_string(vertex) + ")") + "."
      : line.is_read_as_points()
          ? " Correct that point, or leave it out."
          : " Correct the value, or leave out the rows that frechet_is_curve rejects.";
  throw SqlError{sqlstate::kOutOfRange,
                 std::string(name) + " has " + fault + " at vertex " + std::to_string(vertex + 1),
                 rule + remedy};
}

void check_coordinates(const SerializedLine& line, const char* name, int dimensions) {
  for (int index = 0; index < line.size(); ++index) {
    const Ordinates vertex = line.vertex(index);
    for (int d = 0; d < dimensions; ++d) {
      if (std::abs(vertex[d]) <= kMaxCoordinate) continue;
      fail_at_vertex(line, name, index, "the coordinate " + number_text(vertex[d]),
                     "Coordinates must be finite, and at most 1e60 in magnitude.");
    }
    poll_interrupt(4);
  }
}

void check_ellipsoid(const SerializedLine& line, const char* name) {
  const int32_t srid = line.layout().srid;
  if (!is_on_wgs84(srid)) {
    throw SqlError{sqlstate::kInvalidParameter,
                   std::string(name) + " has SRID " + std::to_string(srid) +
                       ", which is not known to lie on the WGS 84 ellipsoid",
                   "Convert it with " + line.sql("ST_Transform(@, 4326)") + "."};
  }
}

[[noreturn]] void fail_on_globe(const SerializedLine& line, const char* name,
                                const GlobeFault& fault) {
  if (fault.kind == GlobeFault::kOutOfRange) {
    const Ordinates vertex = line.vertex(fault.vertex);
    fail_at_vertex(
        line, name, fault.vertex,
        "longitude " + number_text(vertex[0]) + " and latitude " + number_text(vertex[1]),
        "Longitudes run from -180 to 180, and latitudes from -90 to 90.");
  }
  if (fault.kind == GlobeFault::kAntipodalEdge) {
    const std::string ring = line.is_polygon() ? "ST_ExteriorRing(ST_GeometryN(@, 1))" : "@";
    throw SqlError{sqlstate::kInvalidParameter,
                   std::string(name) + " has an antipodal edge from vertex " +
                       std::to_string(fault.vertex + 1) + ", which no single great circle joins",
                   "Show which way it runs with " +
                       line.sql("ST_AddPoint(" + ring + ", waypoint, " +
                                std::to_string(fault.vertex + 1) + ")") +
                       "."};
  }
  fail_for_pieces(line, name);
}

}  // namespace

void fail_for_pieces(const SerializedLine& line, const char* name) {
  throw SqlError{sqlstate::kLimitExceeded,
                 std::string(name) + " has more than the limit of " + std::to_string(kMaxVertices) +
                     " vertices once its edges are split into pieces of at most 500 m",
                 "Compare it in parts, such as " + line.sql("ST_LineSubstring(@, 0, 0.5)") + "."};
}

template <int Dim>
Curve<Dim> Flat<Dim>::prepare(const SerializedLine& line, const char* name, VertexSpan part) {
  if (Dim == 3 && !line.layout().has_z) {
    throw SqlError{sqlstate::kInvalidParameter, std::string(name) + " has no Z coordinate",
                   "Use the 2D function, or set Z to 0 with ST_Force3D(geom)."};
  }
  const Point<Dim>* vertices = line.in_place<Dim>();
  Curve<Dim> curve =
      vertices != nullptr ? Curve<Dim>(vertices, line.size()) : Curve<Dim>(line.copy<Dim>(part));
  if (!curve.valid()) check_coordinates(line, name, Dim);
  return curve;
}

template <int Dim>
std::vector<Point<Dim>> Flat<Dim>::points(const SerializedLine& line, const char* name) {
  check_coordinates(line, name, Dim);
  return line.copy<Dim>();
}

template <int Dim>
bool Flat<Dim>::starts_too_far(const Point<Dim>& start, const Shape& other, double distance) {
  return !Predicates<Dim>::points_within(start, other.front(), Radius(distance));
}

template struct Flat<2>;
template struct Flat<3>;

bool Globe::is_new_srid(int32_t srid) { return was_refused_by_0_1(srid); }

GlobeCurve Globe::prepare(const SerializedLine& line, const char* name, VertexSpan part) {
  check_ellipsoid(line, name);
  try {
    const Point<2>* degrees = line.in_place<2>();
    return {degrees != nullptr ? degrees : line.copy<2>(part).data(),
            std::min(part.end, line.size()) - part.first};
  } catch (const GlobeFault& fault) {
    fail_on_globe(line, name, {fault.kind, part.first + fault.vertex});
  }
}

std::vector<Point<3>> Globe::points(const SerializedLine& line, const char* name) {
  check_ellipsoid(line, name);
  try {
    return earth_centred(line.copy<2>().data(), line.size());
  } catch (const GlobeFault& fault) {
    fail_on_globe(line, name, fault);
  }
}

bool Globe::starts_too_far(const Point<2>& degrees, const Shape& other, double metres) {
  return is_on_globe(degrees) &&
         too_far_apart(earth_centred(&degrees, 1)[0], other.front(), metres);
}

bool Globe::ends_too_far(CurveRelation relation, const Shape& a, const Shape& b, double metres) {
  if (!a.is_sparse() && !b.is_sparse()) return false;
  const auto fail = [&](const Point<3>& start, const Point<3>& end) {
    return too_far_apart(a.front(), start, metres) || too_far_apart(a.back(), end, metres);
  };
  if (relation == CurveRelation::kWithin) return fail(b.front(), b.back());
  return relation == CurveRelation::kWithinUndirected && fail(b.front(), b.back()) &&
         fail(b.back(), b.front());
}

std::string srid_hint(int32_t other, const SerializedLine& line) {
  const int32_t own = line.layout().srid;
  const bool geodetic = line.layout().geodetic;
  const bool unlabelled = other == 0 || own == 0;
  const bool avoids_degrees = !geodetic && !unlabelled && is_on_wgs84(other);
  const int32_t target = other == 0 || avoids_degrees ? own : other;
  const std::string srid = std::to_string(target);
  const std::string convert = line.sql("ST_Transform(@, " + srid + ")");
  if (geodetic) return "Convert one with " + convert + ".";
  // The _3d functions take no geography.
  const std::string in_metres = line.dimensions() == 3
                                    ? "For metres, convert both to a projected SRID in metres."
                                    : "For metres, convert both with "
                                      "ST_Transform(geom, 4326)::geography.";
  if (unlabelled) {
    return "If the one that has none is in SRID " + srid + ", label it with " +
           line.sql("ST_SetSRID(@, " + srid + ")") + ". Distances are then in " +
           (is_on_wgs84(target) ? "degrees. " : "that SRID's units. ") + in_metres;
  }
  if (is_on_wgs84(target)) return in_metres;
  return in_metres + " For the units of SRID " + srid + ", convert the other with " + convert + ".";
}

void check_srid(int32_t first, const SerializedLine& line) {
  const int32_t second = line.layout().srid;
  if (first == second) return;
  throw SqlError{
      sqlstate::kInvalidParameter,
      "curves have different SRIDs, " + std::to_string(first) + " and " + std::to_string(second),
      srid_hint(first, line)};
}

template <>
bool RingsOn<Plane>::starts_too_far(const Point<2>& start, const Curve<2>& other, double distance) {
  return !scans<2>.touches(other, 0, other.last(), start, Radius(distance));
}

template <>
bool RingsOn<Globe>::starts_too_far(const Point<2>& start, const GlobeCurve& other,
                                    double distance) {
  if (!is_on_globe(start)) return false;
  const Approximation<3> approximation = other.approximation_for();
  return !scans<3>.touches(approximation.curve, 0, approximation.curve.last(),
                           earth_centred(&start, 1)[0],
                           Radius(widened(kernel_at_most(distance), approximation.error)));
}

}  // namespace frechet::pg

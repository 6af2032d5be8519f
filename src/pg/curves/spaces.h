// The spaces in which the SQL functions compare curves: the Plane and Space3d for geometry, and the
// Globe for geography. A space says how a value becomes a curve of the kernel, and converts
// distances and locations both ways. Entry points are templates over a space, so each is written
// once.
//
// The kernel knows only straight segments. So the Globe gives it earth-centred 3D points, with long
// edges split, and chords in place of metres; see kernel/globe/globe.h.
#pragma once

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"
#include "kernel/globe/globe.h"
#include "kernel/measure/relation.h"
#include "pg/postgis/serialized.h"

namespace frechet::pg {

// Two curves and a distance as the kernel sees them.
template <int Dim>
struct Comparison {
  const Curve<Dim>& a;
  const Curve<Dim>& b;
  double distance;
};

// Geometry, in its own units.
template <int Dim>
struct Flat {
  // The kernel's points have kDim coordinates, which are made from kReadDimensions of the value's.
  static constexpr int kDim = Dim;
  static constexpr int kReadDimensions = Dim;
  static constexpr Accepts kAccepts = Accepts::kCurvesOnly;
  // One unit of PostGIS's boxes, in the kernel's units.
  static constexpr double kBoxUnit = 1;
  using Shape = Curve<Dim>;

  // Whether release 0.1.0 refused an SRID that is now accepted.
  static bool is_new_srid(int32_t /*srid*/) { return false; }

  // Throws SqlError. The shape may borrow from the line's bytes.
  static Shape prepare(const SerializedLine& line, const char* name, VertexSpan part = {});
  // The vertices alone, as the kernel's points. Throws SqlError, but never for an edge.
  static std::vector<Point<Dim>> points(const SerializedLine& line, const char* name);
  static const Curve<Dim>& curve(const Shape& shape) { return shape; }
  // Stands in for curve() in indexes. Its cost is proportional to the value's own vertices, however
  // long its edges are.
  static Approximation<Dim> approximation_for(const Shape& shape, int /*wanted_vertices*/) {
    return {shape};
  }

  // Whether a line with this first vertex cannot be within the distance. False if the
  // vertex is out of range on the globe, so that the line is read for its error.
  static bool starts_too_far(const Point<Dim>& start, const Shape& other, double distance);
  // Whether the ends alone rule the relation out. This is a shortcut for spaces in which curve() is
  // costly, so it may always say false.
  static bool ends_too_far(CurveRelation /*relation*/, const Shape& /*a*/, const Shape& /*b*/,
                           double /*distance*/) {
    return false;
  }

  // Run a predicate or a distance of the kernel in the space's units.
  template <class Test>
  static bool decide(const Shape& a, const Shape& b, double distance, const Test& test) {
    return test(a, b, distance);
  }
  template <class Measure>
  static double measure(const Shape& a, const Shape& b, const Measure& measure) {
    return measure(a, b);
  }

  // The curves and the distance on which decide() would rest its answer, for the functions that go
  // on to show a matching or a picture of them.
  template <class Test>
  static Comparison<Dim> comparison(const Shape& a, const Shape& b, double distance,
                                    const Test& /*test*/) {
    return {a, b, distance};
  }

  // Conversions between the space's units and the kernel's. On the globe, two curves are within a
  // distance if the kernel finds them within kernel_at_least(), and only if it finds them within
  // kernel_at_most(). The two differ only for distances of a continent's size.
  static double kernel_at_least(double distance) { return distance; }
  static double kernel_at_most(double distance) { return distance; }
  static double to_kernel(double distance) { return distance; }
  static double from_kernel(double kernel_distance) { return kernel_distance; }
  static double distance_at_least(double kernel_distance) { return kernel_distance; }

  // Converts a location on curve(), whose long edges may have been split, to one among the value's
  // own vertices.
  static Location original(const Shape& /*shape*/, const Location& at) { return at; }
  // Corrects X and Y of a vertex that was interpolated linearly, where edges are not straight.
  static void correct_xy(const Shape& /*shape*/, double /*position*/, Ordinates& /*vertex*/) {}
};

using Plane = Flat<2>;
using Space3d = Flat<3>;

// Geography, in metres. The members mean the same as those of Flat.
struct Globe {
  static constexpr int kDim = 3;
  static constexpr int kReadDimensions = 2;
  static constexpr Accepts kAccepts = Accepts::kCurvesOnly;
  static constexpr double kBoxUnit = 6.371e6;
  using Shape = GlobeCurve;

  static bool is_new_srid(int32_t srid);

  static Shape prepare(const SerializedLine& line, const char* name, VertexSpan part = {});
  static std::vector<Point<3>> points(const SerializedLine& line, const char* name);
  static const Curve<3>& curve(const Shape& shape) { return shape.on_ellipsoid(); }
  static Approximation<3> approximation_for(const Shape& shape, int wanted_vertices) {
    return shape.approximation_for(wanted_vertices);
  }

  static bool starts_too_far(const Point<2>& degrees, const Shape& other, double metres);
  static bool ends_too_far(CurveRelation relation, const Shape& a, const Shape& b, double metres);

  template <class Test>
  static bool decide(const Shape& a, const Shape& b, double metres, const Test& test) {
    return decide_in_metres(a, b, metres, test);
  }
  template <class Measure>
  static double measure(const Shape& a, const Shape& b, const Measure& measure) {
    return measure_in_metres(a, b, measure);
  }

  template <class Test>
  static Comparison<3> comparison(const Shape& a, const Shape& b, double metres, const Test& test) {
    const Comparison<3> near = {a.on_ellipsoid(), b.on_ellipsoid(), kernel_at_least(metres)};
    if (metres < kQuarterCircle || test(near.a, near.b, near.distance)) return near;
    return {a.on_sphere(), b.on_sphere(), chord_of_arc(metres)};
  }

  static double kernel_at_least(double metres) {
    return chord_of_arc(std::min(metres, kQuarterCircle));
  }
  static double kernel_at_most(double metres) { return chord_upper_bound(metres); }
  static double to_kernel(double metres) { return chord_of_arc(metres); }
  static double from_kernel(double chord) { return arc_of_chord(chord); }
  static double distance_at_least(double chord) { return metres_lower_bound(chord); }

  static Location original(const Shape& shape, const Location& at) {
    return Location::at(shape.original_position(at.position()));
  }
  static void correct_xy(const Shape& shape, double position, Ordinates& vertex) {
    const Point<2> degrees = shape.degrees_at(position);
    std::copy(degrees.begin(), degrees.end(), vertex.begin());
  }
};

// Either space, for closed curves. A line is closed before it is prepared, so that on the globe its
// last edge is split like any other.
template <class Space>
struct RingsOn : Space {
  static constexpr Accepts kAccepts = Accepts::kOuterRing | Accepts::kOpenRing;

  // The start may be paired with any point of the other ring.
  static bool starts_too_far(const Point<2>& start, const typename Space::Shape& other,
                             double distance);
};

template <>
bool RingsOn<Plane>::starts_too_far(const Point<2>& start, const Shape& other, double distance);
template <>
bool RingsOn<Globe>::starts_too_far(const Point<2>& start, const Shape& other, double distance);

// Throws the SqlError for too many vertices once long edges are split.
[[noreturn]] void fail_for_pieces(const SerializedLine& line, const char* name);

// How to bring a line and a value of another SRID together. On geometry, that also settles the unit
// of distances, so the hint names it, and never converts to what is known to be degrees.
std::string srid_hint(int32_t other, const SerializedLine& line);

// Throws SqlError unless the two are equal.
void check_srid(int32_t first, const SerializedLine& line);
inline void check_same_srid(const SerializedLine& a, const SerializedLine& b) {
  check_srid(a.layout().srid, b);
}

}  // namespace frechet::pg

#include "pg/postgis/postgis_box.h"

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "pg/postgis/format.h"

namespace frechet::pg {
namespace {

using namespace format;

constexpr const char* kName = "the value";

template <int Dim>
OperatorBox<Dim> checked(OperatorBox<Dim> box, const Layout& layout) {
  if (!box.is_ordinary() || layout.geodetic != (Dim == 3)) return box.unknown();
  if (layout.geodetic) box.flags |= layout.has_m && !layout.has_z ? box.kMayIgnoreZ : 0;
  return box;
}

Box<2> edge_box(const Point<2>& from, const Point<2>& to, const Box<2>& /*plane*/) {
  Box<2> box = Box<2>::around(from);
  box.extend(Box<2>::around(to));
  return box;
}

Point<3> on_unit_sphere(const Point<2>& degrees) {
  const double longitude = degrees[0] * (M_PI / 180);
  const double latitude = degrees[1] * (M_PI / 180);
  return {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
          std::sin(latitude)};
}

// An arc leaves its chord by at most a quarter of the chord's square.
//
// PostGIS also adds each end of an axis that it finds to lie on the arc. Its test of that errs
// within an angle of a few roundings divided by the chord, which is metres for an edge of 0.01 mm.
Box<3> edge_box(const Point<2>& from, const Point<2>& to, const Box<3>& /*globe*/) {
  const Point<3> u = on_unit_sphere(from);
  const Point<3> v = on_unit_sphere(to);
  Box<3> box = Box<3>::around(u);
  box.extend(Box<3>::around(v));
  const double chord = std::sqrt(squared_distance(u, v));
  const double arc_test_error = chord > 0 ? std::min(kPostgisArcTestError / chord, 2.0) : 0;
  return box.grown(chord * chord / 4 + kPostgisBoxError + arc_test_error);
}

// PostGIS stores a box with every value but points, single edges and those that a user has
// stripped, so polygons and arcs need no handling.
template <int Dim>
OperatorBox<Dim> computed_box(Cursor& cursor, const Layout& layout) {
  std::optional<Box<Dim>> all;
  for (uint64_t left = 1; left > 0; --left) {
    poll_interrupt(8);
    const auto type = cursor.read<uint32_t>();
    const auto count = cursor.read<uint32_t>();
    if (type < kTypes.size() && kTypes[type].has_members) {
      left += count;
      continue;
    }
    if (count > 0 && type != kPoint && type != kLine) return OperatorBox<Dim>::unknown();
    Point<2> previous{};
    for (uint32_t k = 0; k < count; ++k) {
      const auto vertex = read_bytes<Point<2>>(cursor.take(layout.width() * sizeof(double)));
      if (!std::isfinite(vertex[0] + vertex[1])) return OperatorBox<Dim>::unknown();
      const Box<Dim> edge = edge_box(k == 0 ? vertex : previous, vertex, Box<Dim>());
      all ? all->extend(edge) : void(all = edge);
      previous = vertex;
      poll_interrupt(8);
    }
  }
  if (!all) return OperatorBox<Dim>::of_empty();
  OperatorBox<Dim> box;
  for (int d = 0; d < Dim; ++d) {
    box.low[d] = float_below(all->low[d]);
    box.high[d] = float_above(all->high[d]);
  }
  box.flags = Dim == 3 ? box.kLoose : 0;
  return checked(box, layout);
}

}  // namespace

template <int Dim>
std::optional<OperatorBox<Dim>> stored_box(std::string_view prefix) try {
  Cursor cursor(prefix, kName);
  const char* sides = nullptr;
  const Layout layout = read_header(cursor, sides);
  if (layout.geodetic != (Dim == 3)) return OperatorBox<Dim>::unknown();
  if (sides == nullptr) return std::nullopt;
  const auto values = read_bytes<std::array<std::array<float, 2>, Dim>>(sides);
  OperatorBox<Dim> box;
  for (int d = 0; d < Dim; ++d) {
    box.low[d] = values[d][0];
    box.high[d] = values[d][1];
  }
  return checked(box, layout);
} catch (const SqlError&) {
  return OperatorBox<Dim>::unknown();
}

template <int Dim>
OperatorBox<Dim> postgis_box(std::string_view bytes) try {
  if (const auto stored = stored_box<Dim>(bytes)) return *stored;
  Cursor cursor(bytes, kName);
  const char* sides = nullptr;
  const Layout layout = read_header(cursor, sides);
  return computed_box<Dim>(cursor, layout);
} catch (const SqlError&) {
  return OperatorBox<Dim>::unknown();
}

template std::optional<OperatorBox<2>> stored_box<2>(std::string_view);
template std::optional<OperatorBox<3>> stored_box<3>(std::string_view);
template OperatorBox<2> postgis_box<2>(std::string_view);
template OperatorBox<3> postgis_box<3>(std::string_view);

}  // namespace frechet::pg

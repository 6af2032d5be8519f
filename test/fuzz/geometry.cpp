// The reader of PostGIS's serialized values, and the points, lengths and parts at their positions.
#include <cstring>

#include "kernel/curve/curve.h"
#include "pg/border/error.h"
#include "pg/postgis/postgis_box.h"
#include "pg/postgis/serialized.h"
#include "support/choices.h"
#include "support/positions.h"
#include "support/require.h"

namespace frechet::test {
namespace {

// Tells NaNs and signed zeros apart.
bool same_bits(const double* x, const double* y, int count) {
  return std::memcmp(x, y, count * sizeof(double)) == 0;
}

template <int Dim>
void check_points(const pg::SerializedLine& line) {
  const std::vector<Point<Dim>> points = line.copy<Dim>();
  const Point<Dim>* borrowed = line.in_place<Dim>();
  REQUIRE(static_cast<int>(points.size()) == line.size());
  bool valid = true;
  for (int k = 0; k < line.size(); ++k) {
    REQUIRE(same_bits(points[k].data(), line.vertex(k).data(), Dim), k);
    REQUIRE(borrowed == nullptr || same_bits(points[k].data(), borrowed[k].data(), Dim), k);
    for (const double value : points[k]) valid &= std::abs(value) <= kMaxCoordinate;
  }
  REQUIRE(Curve<Dim>(borrowed != nullptr ? borrowed : points.data(), line.size()).valid() == valid);
}

void check_round_trip(const pg::SerializedLine& line) {
  std::vector<pg::Ordinates> vertices;
  for (int k = 0; k < line.size(); ++k) vertices.push_back(line.vertex(k));
  const std::string bytes = pg::serialize_line(line.layout(), vertices);
  const pg::SerializedLine again(bytes, "the copy", 3);
  const pg::Layout& before = line.layout();
  const pg::Layout& after = again.layout();
  REQUIRE(after.srid == before.srid && after.has_z == before.has_z && after.has_m == before.has_m &&
          after.geodetic == before.geodetic && again.size() == line.size());
  for (int k = 0; k < line.size(); ++k) {
    REQUIRE(same_bits(again.vertex(k).data(), vertices[k].data(), before.width()), k);
  }
}

// Dropping every other vertex but the lines' first gives a value with the same lines.
void check_thinning(std::string_view bytes) {
  const pg::Accepts accepts = pg::Accepts::kSeparateLines;
  const pg::SerializedLine lines(bytes, "the value", 2, accepts);
  const std::vector<int>& starts = lines.gap_ends();
  std::vector<int> kept;
  for (int k = 0; k < lines.size(); ++k) {
    if (k % 2 == 0 || std::binary_search(starts.begin(), starts.end(), k)) kept.push_back(k);
  }
  const std::string thinned = lines.thinned(bytes, kept);
  try {
    const pg::SerializedLine again(thinned, "the copy", 2, accepts);
    REQUIRE(again.size() == static_cast<int>(kept.size()) &&
            again.gap_ends().size() == starts.size());
    for (int k = 0; k < again.size(); ++k) {
      REQUIRE(same_bits(again.vertex(k).data(), lines.vertex(kept[k]).data(), 4), k);
    }
  } catch (const pg::SqlError& error) {
    throw std::logic_error(error.message);
  }
}

// Other lines, or none, give a value that reads back as those.
void check_other_lines(const pg::SerializedLine& line) {
  const pg::Accepts accepts = pg::Accepts::kGaps;
  REQUIRE(pg::SerializedLine(line.with_lines({}), "the copy", 2, accepts).size() == 0);
  if (line.is_point()) return;
  const std::string bytes = line.with_lines({{line.vertex(0), line.vertex(0)}});
  const pg::SerializedLine again(bytes, "the copy", 2, accepts);
  REQUIRE(again.size() == 2 && again.is_linestring() == line.is_linestring() &&
          same_bits(again.vertex(1).data(), line.vertex(0).data(), 4));
}

// Any bytes give either a line or an error that blames the data.
template <class Read>
void expect_no_internal_error(const Read& read) {
  try {
    read();
  } catch (const pg::SqlError& error) {
    const std::string_view error_class(error.sqlstate, 2);
    REQUIRE((error_class == "22" || error_class == "54") && !error.hint.empty());
  }
}

template <int Dim>
void check_box(const OperatorBox<Dim>& box) {
  REQUIRE(box.is_ordinary() || box.is_unknown() || box.flags == box.kHasEmpty);
}

void check(std::string_view bytes) {
  std::optional<pg::LineSummary> summary;
  expect_no_internal_error(
      [&] { summary = pg::summarize_line(bytes.substr(0, pg::LineSummary::kBytes)); });
  check_box(pg::postgis_box<2>(bytes));
  check_box(pg::postgis_box<3>(bytes));
  expect_no_internal_error([&] { check_thinning(bytes); });
  using pg::Accepts;
  struct Reading {
    int dimensions;
    Accepts accepts;
  };
  for (const Reading& reading : {Reading{2, Accepts::kCurvesOnly}, Reading{3, Accepts::kCurvesOnly},
                                 Reading{2, Accepts::kGaps | Accepts::kOuterRing},
                                 Reading{2, Accepts::kGaps | Accepts::kPoints},
                                 Reading{2, Accepts::kOuterRing | Accepts::kOpenRing}}) {
    std::optional<pg::SerializedLine> line;
    expect_no_internal_error(
        [&] { line.emplace(bytes, "the value", reading.dimensions, reading.accepts); });
    if (!line) continue;
    REQUIRE(!summary || (line->size() > 0 && summary->srid == line->layout().srid &&
                         same_bits(summary->start.data(), line->vertex(0).data(), 2)));
    if (line->size() == 0) continue;
    check_points<2>(*line);
    if (line->layout().has_z) check_points<3>(*line);
    check_round_trip(*line);
    if (!line->is_polygon() && !line->is_read_as_points()) check_other_lines(*line);
  }
}

template <class T>
void append(std::vector<char>& bytes, T value) {
  const auto* start = reinterpret_cast<const char*>(&value);
  bytes.insert(bytes.end(), start, start + sizeof value);
}

// Nested parts whose counts fit and whose ends often join, which random bytes rarely achieve.
std::vector<char> plausible_value(Choices& choices) {
  const int flags = choices.below(256);
  const int width = 2 + (flags & 1) + (flags >> 1 & 1);
  std::vector<char> bytes = {0, 0x10, 0x66, static_cast<char>(flags)};
  if ((flags & 0x50) == 0x50) append<uint64_t>(bytes, choices.below(3));
  const int box_floats = (flags & 4) == 0 ? 0 : (flags & 8) != 0 ? 6 : 2 * width;
  for (int k = 0; k < box_floats; ++k) append(bytes, static_cast<float>(k));
  for (int parts = 1; parts > 0; --parts) {
    const int type = choices.pick({2, 5, 7, 1, choices.below(17)});
    const int count = choices.below(6);
    append<uint32_t>(bytes, type);
    append<uint32_t>(bytes, count);
    if (type > 3) parts += count;
    for (int k = 0; type <= 3 && k < count * width; ++k) {
      append(bytes, choices.pick({0.0, 1.0, 180.0, -180.0, 1e61, std::nan("")}));
    }
  }
  return {bytes.begin(), bytes.end() - (choices.one_in(8) ? choices.below(9) : 0)};
}

}  // namespace
}  // namespace frechet::test

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  frechet::test::check({reinterpret_cast<const char*>(data), size});
  frechet::test::ByteChoices choices(data, size);
  const std::vector<char> value = frechet::test::plausible_value(choices);
  frechet::test::check({value.data(), value.size()});
  frechet::test::check_positions(choices);
  return 0;
}

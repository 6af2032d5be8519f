#include "pg/serialized.h"

#include <cstring>

#include "kernel/bytes.h"
#include "kernel/interrupt.h"
#include "pg/error.h"

namespace frechet::pg {
namespace {

enum Flag : uint8_t {
  kHasZ = 0x01,
  kHasM = 0x02,
  kHasBox = 0x04,
  kGeodetic = 0x08,
  kExtended = 0x10,  // in version 1: read-only, which changes nothing
  kSolidOrReserved = 0x20,
  kVersion2 = 0x40,
  kFutureVersion = 0x80,
};
// The only extended flag that PostGIS sets marks a solid.
constexpr uint64_t kKnownExtendedFlags = 0x1;

enum Type : uint32_t { kPoint = 1, kLine = 2, kMultiLine = 5, kCollection = 7 };

struct TypeInfo {
  const char* name;
  bool has_members;
  const char* conversion;
};
constexpr const char* kRing = "ST_ExteriorRing(@)";
constexpr const char* kEachRing = "ST_ExteriorRing((ST_Dump(@)).geom)";
constexpr const char* kArcs = "ST_CurveToLine(@)";
constexpr std::array<TypeInfo, 16> kTypes = {{
    {nullptr, false, nullptr},
    {"POINT", false, nullptr},
    {"LINESTRING", false, nullptr},
    {"POLYGON", false, kRing},
    {"MULTIPOINT", true, "ST_LineFromMultiPoint(@)"},
    {"MULTILINESTRING", true, nullptr},
    {"MULTIPOLYGON", true, kEachRing},
    {"GEOMETRYCOLLECTION", true, "ST_CollectionExtract(ST_CurveToLine(@), 2)"},
    {"CIRCULARSTRING", false, kArcs},
    {"COMPOUNDCURVE", true, kArcs},
    {"CURVEPOLYGON", true, "ST_ExteriorRing(ST_CurveToLine(@))"},
    {"MULTICURVE", true, kArcs},
    {"MULTISURFACE", true, "ST_ExteriorRing((ST_Dump(ST_CurveToLine(@))).geom)"},
    {"POLYHEDRALSURFACE", true, kEachRing},
    {"TRIANGLE", false, kRing},
    {"TIN", true, kEachRing},
}};

// Hands out bytes, checking every length.
class Cursor {
 public:
  Cursor(std::string_view bytes, const char* name) : rest_(bytes), name_(name) {}

  const char* take(uint64_t size) {
    if (size > rest_.size()) fail("it is shorter than its counts require");
    const char* start = rest_.data();
    rest_.remove_prefix(size);
    return start;
  }

  template <class T>
  T read() {
    return read_bytes<T>(take(sizeof(T)));
  }

  [[noreturn]] void fail(const char* reason) const {
    throw SqlError{sqlstate::kInvalidBinary,
                   std::string(name_) + " is not a value that frechet can read: " + reason,
                   "It is damaged, or was written by a newer PostGIS than frechet knows."};
  }

 private:
  std::string_view rest_;
  const char* name_;
};

// Leaves the cursor at the first part, and `box` at the box if there is one.
Layout read_header(Cursor& cursor, const char*& box) {
  const auto bytes = cursor.read<std::array<uint8_t, 4>>();
  const uint8_t flags = bytes[3];
  const bool version2 = (flags & kVersion2) != 0;
  if ((flags & kFutureVersion) != 0 || (version2 && (flags & kSolidOrReserved) != 0) ||
      (version2 && (flags & kExtended) != 0 &&
       (cursor.read<uint64_t>() & ~kKnownExtendedFlags) != 0)) {
    cursor.fail("it has unknown flags");
  }
  // The SRID is a signed number of 21 bits.
  const int32_t srid =
      ((bytes[0] & 0x0f) << 16 | bytes[1] << 8 | bytes[2]) - ((bytes[0] & 0x10) << 16);
  const Layout layout = {srid, (flags & kHasZ) != 0, (flags & kHasM) != 0,
                         (flags & kGeodetic) != 0};
  box = (flags & kHasBox) == 0
            ? nullptr
            : cursor.take(2 * sizeof(float) * (layout.geodetic ? 3 : layout.width()));
  return layout;
}

std::string point_text(const Ordinates& vertex, int dimensions) {
  return "(" + number_text(vertex[0]) + " " + number_text(vertex[1]) +
         (dimensions == 3 ? " " + number_text(vertex[2]) : "") + ")";
}

}  // namespace

SerializedLine::SerializedLine(std::string_view bytes, const char* name, int dimensions) {
  Cursor cursor(bytes, name);
  const char* box = nullptr;
  layout_ = read_header(cursor, box);
  uint32_t outermost = 0;
  // The latest container that cannot be part of a curve, and how many parts are left after it.
  uint32_t foreign = 0;
  uint64_t left_after_foreign = 0;
  int part = 0;
  for (uint64_t left = 1; left > 0;) {
    poll_interrupt(8);
    if (left <= left_after_foreign) foreign = 0;
    --left;
    const auto type = cursor.read<uint32_t>();
    const auto count = cursor.read<uint32_t>();
    if (type == 0 || type >= kTypes.size()) cursor.fail("it has an unknown type");
    if (outermost == 0) outermost = type;
    is_linestring_ = outermost == kLine;
    if (kTypes[type].has_members) {
      if (foreign == 0 && type != kMultiLine && type != kCollection) {
        foreign = type;
        left_after_foreign = left;
      }
      left += count;
      continue;
    }
    ++part;
    if (count == 0) continue;
    if (foreign != 0 || (type != kLine && outermost != kPoint)) {
      if (kTypes[outermost].conversion == nullptr) cursor.fail("it has a part of the wrong type");
      const std::string culprit = kTypes[foreign != 0 ? foreign : type].name;
      throw SqlError{sqlstate::kInvalidParameter,
                     std::string(name) + " is a " +
                         (outermost == kCollection ? "GEOMETRYCOLLECTION with a " : "") + culprit +
                         ", not a line or a point",
                     "Convert it with " + sql(kTypes[outermost].conversion) + "."};
    }
    if (uint64_t{count} + size_ - (size_ > 0 ? 1 : 0) > kMaxVertices) {
      throw SqlError{sqlstate::kLimitExceeded,
                     std::string(name) + " has more than the limit of " +
                         std::to_string(kMaxVertices) + " vertices",
                     "Thin it with " + sql("ST_Simplify(@, tolerance, true)") + "."};
    }
    append_line(cursor.take(uint64_t{count} * layout_.width() * sizeof(double)),
                static_cast<int>(count), part, name, std::min(dimensions, layout_.has_z ? 3 : 2));
  }
}

void SerializedLine::append_line(const char* coordinates, int count, int part, const char* name,
                                 int dimensions) {
  if (size_ > 0) {
    const size_t vertex_bytes = layout_.width() * sizeof(double);
    const Ordinates end = vertex(size_ - 1);
    Ordinates start{};
    std::memcpy(start.data(), coordinates, vertex_bytes);
    // GeoJSON cuts a line at the antimeridian.
    const bool cut = layout_.geodetic && std::abs(end[0]) == 180 && std::abs(start[0]) == 180;
    if (!std::equal(end.begin() + (cut ? 1 : 0), end.begin() + dimensions,
                    start.begin() + (cut ? 1 : 0))) {
      throw SqlError{
          sqlstate::kInvalidParameter,
          std::string(name) + " has a gap before part " + std::to_string(part) + ", from " +
              point_text(end, dimensions) + " to " + point_text(start, dimensions),
          "Bridge the gaps with " + sql("ST_LineFromMultiPoint(ST_Points(@))") +
              ", or merge parts that are only out of order with " + sql("ST_LineMerge(@)") + "."};
    }
    coordinates += vertex_bytes;
    if (--count == 0) return;
  }
  runs_.push_back({coordinates, size_, count});
  size_ += count;
}

Ordinates SerializedLine::vertex(int index) const {
  const Run& run =
      std::upper_bound(runs_.begin(), runs_.end(), index,
                       [](int vertex, const Run& r) { return vertex < r.first_vertex; })[-1];
  const size_t vertex_bytes = layout_.width() * sizeof(double);
  Ordinates result{};
  std::memcpy(result.data(), run.coordinates + (index - run.first_vertex) * vertex_bytes,
              vertex_bytes);
  return result;
}

template <int Dim>
const Point<Dim>* SerializedLine::in_place() const {
  if (runs_.size() != 1 || layout_.width() != Dim ||
      reinterpret_cast<uintptr_t>(runs_[0].coordinates) % alignof(double) != 0) {
    return nullptr;
  }
  return reinterpret_cast<const Point<Dim>*>(runs_[0].coordinates);
}

template <int Dim>
std::vector<Point<Dim>> SerializedLine::copy() const {
  const size_t vertex_bytes = layout_.width() * sizeof(double);
  std::vector<Point<Dim>> vertices;
  vertices.reserve(size_);
  for (const Run& run : runs_) {
    for (int k = 0; k < run.count; ++k) {
      std::memcpy(&vertices.emplace_back(), run.coordinates + k * vertex_bytes, sizeof(Point<Dim>));
      poll_interrupt(1);
    }
  }
  return vertices;
}

template const Point<2>* SerializedLine::in_place<2>() const;
template const Point<3>* SerializedLine::in_place<3>() const;
template std::vector<Point<2>> SerializedLine::copy<2>() const;
template std::vector<Point<3>> SerializedLine::copy<3>() const;

std::string SerializedLine::sql(std::string_view call) const {
  std::string text(call);
  text.replace(text.find('@'), 1, layout_.geodetic ? "geom::geometry" : "geom");
  return layout_.geodetic ? text + "::geography" : text;
}

std::optional<LineSummary> summarize_line(std::string_view prefix) {
  if (prefix.size() < LineSummary::kBytes) return std::nullopt;
  Cursor cursor(prefix, "the value");
  const char* box = nullptr;
  const Layout layout = read_header(cursor, box);
  if (box == nullptr || layout.geodetic || cursor.read<uint32_t>() != kLine) return std::nullopt;
  const auto count = cursor.read<uint32_t>();
  const auto sides = read_bytes<std::array<float, 4>>(box);
  const LineSummary summary = {
      layout.srid, {{sides[0], sides[2]}, {sides[1], sides[3]}}, cursor.read<Point<2>>()};
  // PostGIS clamps a box to the range of floats. Such values, and invalid ones, are read in full.
  const auto ordinary = [](double value) { return std::abs(value) < FLT_MAX; };
  if (count == 0 || count > kMaxVertices || !std::all_of(sides.begin(), sides.end(), ordinary) ||
      !ordinary(summary.start[0]) || !ordinary(summary.start[1])) {
    return std::nullopt;
  }
  return summary;
}

std::string serialize_line(const Layout& layout, const std::vector<Ordinates>& vertices,
                           const Box<3>* geodetic_box) {
  std::string out;
  for (const int shift : {16, 8, 0}) {
    out.push_back(static_cast<char>((layout.srid & 0x1fffff) >> shift));
  }
  out.push_back(static_cast<char>(kVersion2 | (layout.has_z ? kHasZ : 0) |
                                  (layout.has_m ? kHasM : 0) | (layout.geodetic ? kGeodetic : 0) |
                                  (geodetic_box != nullptr ? kHasBox : 0)));
  for (int d = 0; geodetic_box != nullptr && d < 3; ++d) {
    append_bytes(out, float_below(geodetic_box->low[d]));
    append_bytes(out, float_above(geodetic_box->high[d]));
  }
  append_bytes(out, uint32_t{vertices.size() == 1 ? kPoint : kLine});
  append_bytes(out, static_cast<uint32_t>(vertices.size()));
  for (const Ordinates& vertex : vertices) {
    out.append(reinterpret_cast<const char*>(vertex.data()), layout.width() * sizeof(double));
    poll_interrupt(1);
  }
  return out;
}

}  // namespace frechet::pg

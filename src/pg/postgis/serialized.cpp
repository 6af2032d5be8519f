#include "pg/postgis/serialized.h"

#include <cstring>

#include "kernel/base/bytes.h"
#include "kernel/base/interrupt.h"
#include "pg/border/error.h"

namespace frechet::pg {
namespace {

using namespace format;

std::string point_text(const Ordinates& vertex, int dimensions) {
  return "(" + number_text(vertex[0]) + " " + number_text(vertex[1]) +
         (dimensions == 3 ? " " + number_text(vertex[2]) : "") + ")";
}

std::string header_for(const Layout& layout, const Box<3>* geodetic_box) {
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
  return out;
}

void append_part(std::string& out, const Layout& layout, const std::vector<Ordinates>& vertices) {
  append_bytes(out, uint32_t{vertices.size() == 1 ? kPoint : kLine});
  append_bytes(out, static_cast<uint32_t>(vertices.size()));
  for (const Ordinates& vertex : vertices) {
    out.append(reinterpret_cast<const char*>(vertex.data()), layout.width() * sizeof(double));
    poll_interrupt(1);
  }
}

// With no parts, this is the empty value of any type.
std::string serialize_members(const Layout& layout, uint32_t type,
                              const std::vector<std::vector<Ordinates>>& parts) {
  std::string out = header_for(layout, nullptr);
  append_bytes(out, type);
  append_bytes(out, static_cast<uint32_t>(parts.size()));
  for (const std::vector<Ordinates>& part : parts) append_part(out, layout, part);
  return out;
}

}  // namespace

SerializedLine::SerializedLine(std::string_view bytes, const char* name, int dimensions,
                               Accepts accepts)
    : accepts_(accepts), dimensions_(dimensions) {
  Cursor cursor(bytes, name);
  const char* box = nullptr;
  layout_ = read_header(cursor, box);
  uint32_t outermost = 0;
  // The latest container that cannot be part of a curve, and how many parts are left after it.
  uint32_t foreign = 0;
  uint64_t left_after_foreign = 0;
  int part = 0;
  const bool may_have_points =
      includes(accepts, Accepts::kSeparateLines) || includes(accepts, Accepts::kPoints);
  for (uint64_t left = 1; left > 0;) {
    poll_interrupt(8);
    if (left <= left_after_foreign) foreign = 0;
    --left;
    const auto type = cursor.read<uint32_t>();
    auto count = cursor.read<uint32_t>();
    if (type == 0 || type >= kTypes.size()) cursor.fail("it has an unknown type");
    if (outermost == 0) outermost = type;
    if (kTypes[type].has_members) {
      if (foreign == 0 && type != kMultiLine && type != kCollection &&
          !(may_have_points && type == kMultiPoint)) {
        foreign = type;
        left_after_foreign = left;
      }
      left += count;
      continue;
    }
    ++part;
    if (count == 0) continue;
    if (includes(accepts, Accepts::kSeparateLines) && type == kPoint) {
      cursor.take(uint64_t{count} * layout_.width() * sizeof(double));
      continue;
    }
    const bool is_ring = includes(accepts, Accepts::kOuterRing) && type == kPolygon && size_ == 0 &&
                         (outermost == kPolygon || outermost == kMultiPolygon);
    const bool is_listed_point = includes(accepts, Accepts::kPoints) && type == kPoint;
    uint64_t hole_vertices = 0;
    if (is_ring) {
      const char* sizes = cursor.take((uint64_t{count} + count % 2) * sizeof(uint32_t));
      for (size_t ring = 1; ring < count; ++ring) {
        hole_vertices += read_bytes<uint32_t>(sizes + ring * sizeof(uint32_t));
      }
      count = read_bytes<uint32_t>(sizes);
      is_polygon_ = true;
    } else if (foreign != 0 || (type != kLine && outermost != kPoint && !is_listed_point)) {
      if (kTypes[outermost].conversion == nullptr) cursor.fail("it has a part of the wrong type");
      refuse(name, outermost, foreign != 0 ? foreign : type);
    }
    const uint64_t vertex_bytes = layout_.width() * sizeof(double);
    if (uint64_t{count} + size_ - (size_ > 0 ? 1 : 0) > kMaxVertices) {
      throw SqlError{sqlstate::kLimitExceeded,
                     std::string(name) + " has more than the limit of " +
                         std::to_string(kMaxVertices) + " vertices",
                     "Thin it with " + sql("ST_Simplify(@, tolerance, true)") +
                         (layout_.geodetic ? ", where the tolerance is in degrees." : ".")};
    }
    if (is_listed_point) {
      runs_.push_back({cursor.take(count * vertex_bytes), size_, static_cast<int>(count)});
      size_ += static_cast<int>(count);
    } else if (count > 0) {
      append_line(cursor.take(count * vertex_bytes), static_cast<int>(count), part, name,
                  std::min(dimensions, layout_.has_z ? 3 : 2));
    }
    cursor.take(std::min<uint64_t>(hole_vertices, UINT32_MAX) * vertex_bytes);
  }
  type_ = outermost;
  stored_size_ = size_;
  if (includes(accepts, Accepts::kOpenRing) && size_ > 0) close();
}

void SerializedLine::refuse(const char* name, uint32_t outermost, uint32_t culprit) const {
  if (is_polygon_) {
    throw SqlError{sqlstate::kInvalidParameter,
                   std::string(name) + " is a MULTIPOLYGON of more than one polygon",
                   "Compare each of them, from " + sql("ST_GeometryN(@, 1)") + " on."};
  }
  const bool has_outer_ring = outermost == kPolygon || outermost == kMultiPolygon;
  throw SqlError{sqlstate::kInvalidParameter,
                 std::string(name) + " is a " +
                     (outermost == kCollection ? "GEOMETRYCOLLECTION with a " : "") +
                     kTypes[culprit].name + ", not a line or a point",
                 (has_outer_ring ? "Compare outlines with frechet_distance_closed or "
                                   "frechet_within_closed. If their start and direction are to "
                                   "count, convert it with "
                                 : "Convert it with ") +
                     sql(kTypes[outermost].conversion) + "."};
}

void SerializedLine::close() {
  const Ordinates first = vertex(0);
  const Ordinates last = vertex(size_ - 1);
  if (first[0] == last[0] && first[1] == last[1]) return;
  runs_.push_back({runs_[0].coordinates, size_++, 1});
}

void SerializedLine::append_line(const char* coordinates, int count, int part, const char* name,
                                 int dimensions) {
  bool joins = false;
  if (size_ > 0 && includes(accepts_, Accepts::kSeparateLines)) {
    gap_ends_.push_back(size_);
  } else if (size_ > 0) {
    const size_t vertex_bytes = layout_.width() * sizeof(double);
    const Ordinates end = vertex(size_ - 1);
    Ordinates start{};
    std::memcpy(start.data(), coordinates, vertex_bytes);
    // GeoJSON cuts a line at the antimeridian.
    const bool cut = layout_.geodetic && std::abs(end[0]) == 180 && std::abs(start[0]) == 180;
    if (std::equal(end.begin() + (cut ? 1 : 0), end.begin() + dimensions,
                   start.begin() + (cut ? 1 : 0))) {
      coordinates += vertex_bytes;
      if (--count == 0) return;
      joins = true;
    } else if (includes(accepts_, Accepts::kGaps)) {
      gap_ends_.push_back(size_);
    } else {
      throw SqlError{
          sqlstate::kInvalidParameter,
          std::string(name) + " has a gap before part " + std::to_string(part) + ", from " +
              point_text(end, dimensions) + " to " + point_text(start, dimensions),
          "Bridge the gaps with " + sql("ST_LineFromMultiPoint(ST_Points(@))") +
              ", or merge parts that are only out of order with " + sql("ST_LineMerge(@)") + "."};
    }
  }
  runs_.push_back({coordinates, size_, count, joins});
  size_ += count;
}

std::vector<SerializedLine::Run>::const_iterator SerializedLine::run_of(int vertex) const {
  return std::partition_point(runs_.begin(), runs_.end(), [&](const Run& run) {
    return run.first_vertex + run.count <= vertex;
  });
}

Ordinates SerializedLine::vertex(int index) const {
  const Run& run = *run_of(index);
  const size_t vertex_bytes = layout_.width() * sizeof(double);
  Ordinates result{};
  std::memcpy(result.data(), run.coordinates + (index - run.first_vertex) * vertex_bytes,
              vertex_bytes);
  return result;
}

Ordinates SerializedLine::edge_start(int index) const {
  const auto next = run_of(index + 1);
  if (next == runs_.end() || !next->joins || next->first_vertex != index + 1) return vertex(index);
  const size_t vertex_bytes = layout_.width() * sizeof(double);
  Ordinates result{};
  std::memcpy(result.data(), next->coordinates - vertex_bytes, vertex_bytes);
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
std::vector<Point<Dim>> SerializedLine::copy(VertexSpan part) const {
  const size_t vertex_bytes = layout_.width() * sizeof(double);
  const int end = std::min(part.end, size_);
  std::vector<Point<Dim>> vertices;
  vertices.reserve(end - part.first);
  auto run = run_of(part.first);
  for (int vertex = part.first; vertex < end; ++vertex) {
    if (vertex == run->first_vertex + run->count) ++run;
    std::memcpy(&vertices.emplace_back(),
                run->coordinates + (vertex - run->first_vertex) * vertex_bytes, sizeof(Point<Dim>));
    poll_interrupt(1);
  }
  return vertices;
}

template const Point<2>* SerializedLine::in_place<2>() const;
template const Point<3>* SerializedLine::in_place<3>() const;
template std::vector<Point<2>> SerializedLine::copy<2>(VertexSpan) const;
template std::vector<Point<3>> SerializedLine::copy<3>(VertexSpan) const;

std::string SerializedLine::thinned(std::string_view bytes, const std::vector<int>& kept) const {
  Cursor cursor(bytes, "the value");
  const char* box = nullptr;
  read_header(cursor, box);
  const char* copied = cursor.take(0);
  std::string out(bytes.data(), box != nullptr ? box : copied);
  out[3] = static_cast<char>(out[3] & ~kHasBox);
  const size_t vertex_bytes = layout_.width() * sizeof(double);
  auto vertex = kept.begin();
  for (const Run& run : runs_) {
    const auto end = std::lower_bound(vertex, kept.end(), run.first_vertex + run.count);
    out.append(copied, run.coordinates - sizeof(uint32_t));
    append_bytes(out, static_cast<uint32_t>(end - vertex));
    for (; vertex != end; ++vertex) {
      out.append(run.coordinates + (*vertex - run.first_vertex) * vertex_bytes, vertex_bytes);
      poll_interrupt(1);
    }
    copied = run.coordinates + run.count * vertex_bytes;
  }
  out.append(copied, bytes.data() + bytes.size());
  return out;
}

std::string SerializedLine::with_lines(const std::vector<std::vector<Ordinates>>& lines) const {
  return is_linestring() && !lines.empty() ? serialize_line(layout_, lines[0])
                                           : serialize_members(layout_, type_, lines);
}

std::string SerializedLine::sql(std::string_view call) const {
  std::string text(call);
  text.replace(text.find('@'), 1, layout_.geodetic ? "geom::geometry" : "geom");
  return layout_.geodetic ? text + "::geography" : text;
}

int32_t read_srid(std::string_view bytes, const char* name) {
  Cursor cursor(bytes, name);
  const char* box = nullptr;
  return read_header(cursor, box).srid;
}

std::optional<LineSummary> summarize_line(std::string_view prefix) {
  if (prefix.size() < LineSummary::kBytes) return std::nullopt;
  Cursor cursor(prefix, "the value");
  const char* box = nullptr;
  const Layout layout = read_header(cursor, box);
  if (cursor.read<uint32_t>() != kLine) return std::nullopt;
  const auto count = cursor.read<uint32_t>();
  const LineSummary summary = {layout.srid, cursor.read<Point<2>>()};
  // Invalid values are read in full, for their error.
  const auto valid = [](double value) { return std::abs(value) <= kMaxCoordinate; };
  if (count == 0 || count > kMaxVertices || !valid(summary.start[0]) || !valid(summary.start[1])) {
    return std::nullopt;
  }
  return summary;
}

std::string serialize_line(const Layout& layout, const std::vector<Ordinates>& vertices,
                           const Box<3>* geodetic_box) {
  std::string out = header_for(layout, geodetic_box);
  append_part(out, layout, vertices);
  return out;
}

std::string serialize_lines(const Layout& layout,
                            const std::vector<std::vector<Ordinates>>& parts) {
  return serialize_members(layout, kMultiLine, parts);
}

}  // namespace frechet::pg

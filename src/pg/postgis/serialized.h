// Reads the vertices of lines from PostGIS's serialized values without copying them, and writes new
// lines in that format. PostGIS exports no C interface for this; format.h describes the bytes. This
// file includes no server header, so that it can be fuzzed alone.
#pragma once

#include <climits>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "kernel/base/geometry.h"
#include "pg/postgis/format.h"

namespace frechet::pg {

// X and Y, then Z and M as far as the layout has them.
using Ordinates = std::array<double, 4>;

// The vertices from `first` up to, but not including, `end`; or all of them.
struct VertexSpan {
  int first = 0;
  int end = INT_MAX;
};

// What a reader takes besides curves. The flags combine with |.
enum class Accepts : uint8_t {
  kCurvesOnly = 0,
  // Lines that do not join, with a gap from the end of one to the start of the next.
  kGaps = 1,
  // A polygon, or a multipolygon of one, which is read as its outer ring.
  kOuterRing = 2,
  // Any lines, each on its own as if after a gap, even where they join. Points are passed over.
  kSeparateLines = 4,
  // An open line as a ring: it gains its first vertex again at its end.
  kOpenRing = 8,
  // The points of a multipoint or a collection, each a vertex even where it repeats the one before.
  kPoints = 16,
};
constexpr Accepts operator|(Accepts a, Accepts b) {
  return static_cast<Accepts>(static_cast<uint8_t>(a) | static_cast<uint8_t>(b));
}
constexpr bool includes(Accepts flags, Accepts flag) { return (flags | flag) == flags; }

// The vertices of a point, a line, or lines that join. Borrows the bytes, of any alignment.
class SerializedLine {
 public:
  // Throws SqlError, calling the value `name`, unless it is a curve or empty. Parts must join in
  // their first `dimensions` coordinates. The coordinates themselves are not validated here.
  SerializedLine(std::string_view bytes, const char* name, int dimensions,
                 Accepts accepts = Accepts::kCurvesOnly);

  const Layout& layout() const { return layout_; }
  // How many coordinates must be equal where two parts join.
  int dimensions() const { return dimensions_; }
  // A vertex at which two parts join counts once.
  int size() const { return size_; }
  // Like size(), but without the vertex that was added to close an open line.
  int stored_size() const { return stored_size_; }
  bool is_linestring() const { return type_ == format::kLine; }
  bool is_point() const { return type_ == format::kPoint; }
  bool is_read_as_points() const { return includes(accepts_, Accepts::kPoints); }
  bool is_polygon() const { return is_polygon_; }
  // The vertices that follow a gap.
  const std::vector<int>& gap_ends() const { return gap_ends_; }
  // Makes edges of all gaps but these, which must be some of gap_ends(), in order.
  void keep_gaps(std::vector<int> gap_ends) { gap_ends_ = std::move(gap_ends); }
  Ordinates vertex(int index) const;
  // The vertex as the edge after it has it. Where two parts join, that is the later part's first
  // vertex, whose Z and M may differ: a recording may pause, and resume at the very same point.
  Ordinates edge_start(int index) const;

  // The vertices without a copy. Null unless they are one aligned run of Dim coordinates each.
  template <int Dim>
  const Point<Dim>* in_place() const;
  template <int Dim>
  std::vector<Point<Dim>> copy(VertexSpan part = {}) const;

  // A copy of the value with only the `kept` vertices, which must ascend. Its structure stays, and
  // its box goes. Requires that `bytes` were read with Accepts::kSeparateLines.
  std::string thinned(std::string_view bytes, const std::vector<int>& kept) const;
  // A value of the same type and layout that holds these lines, each of two vertices or more. A
  // LINESTRING has room for one, and a POINT for none. The value must be no multipoint or polygon.
  std::string with_lines(const std::vector<std::vector<Ordinates>>& lines) const;

  // A hint's SQL for the value: `call` with its @ replaced by the value as a geometry.
  std::string sql(std::string_view call) const;

 private:
  // Vertices that lie side by side in the bytes.
  struct Run {
    const char* coordinates;
    int first_vertex;
    int count;
    // Whether the part's own first vertex lies before `coordinates`, left out since it joins.
    bool joins = false;
  };

  std::vector<Run>::const_iterator run_of(int vertex) const;
  [[noreturn]] void refuse(const char* name, uint32_t outermost, uint32_t culprit) const;
  void close();
  void append_line(const char* coordinates, int count, int part, const char* name, int dimensions);

  Accepts accepts_;
  int dimensions_;
  Layout layout_;
  int size_ = 0;
  int stored_size_ = 0;
  // The type of the whole value, not that of its parts.
  uint32_t type_ = 0;
  bool is_polygon_ = false;
  std::vector<Run> runs_;
  std::vector<int> gap_ends_;
};

// Throws SqlError if the header is damaged.
int32_t read_srid(std::string_view bytes, const char* name);

// What the first bytes of a LINESTRING tell. Its stored box is left out, as it may be stale.
struct LineSummary {
  static constexpr int kBytes = 80;

  int32_t srid;
  Point<2> start;
};
std::optional<LineSummary> summarize_line(std::string_view prefix);

// A LINESTRING, or a POINT for one vertex, without its varlena header. PostGIS computes the box
// when it needs one; one given here, as floats rounded outward, is taken on trust.
std::string serialize_line(const Layout& layout, const std::vector<Ordinates>& vertices,
                           const Box<3>* geodetic_box = nullptr);

// A MULTILINESTRING of any number of parts, each of two vertices or more.
std::string serialize_lines(const Layout& layout, const std::vector<std::vector<Ordinates>>& parts);

}  // namespace frechet::pg

// Lines of PostGIS's serialized values, read in place and written. Includes no server header.
#pragma once

#include <climits>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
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

// What a reader takes besides curves.
struct Accepts {
  bool gaps = false;
  // A polygon, or a multipolygon of one, as its outer ring.
  bool polygon = false;
  // Every line on its own, as if after a gap. Points are passed over.
  bool separate_lines = false;
  // An open line gains its first vertex again at its end.
  bool closes = false;
};

// The vertices of a point, a line, or lines that join. Borrows the bytes, of any alignment.
class SerializedLine {
 public:
  // Throws SqlError, calling the value `name`, unless it is a curve or empty. Parts must join in
  // their first `dimensions` coordinates. The coordinates themselves are not validated here.
  SerializedLine(std::string_view bytes, const char* name, int dimensions, Accepts accepts = {});

  const Layout& layout() const { return layout_; }
  // Those that the reader compares.
  int dimensions() const { return dimensions_; }
  // A vertex at which two parts join counts once.
  int size() const { return size_; }
  // Without the vertex that closes an open line.
  int stored_size() const { return stored_size_; }
  bool is_linestring() const { return is_linestring_; }
  bool is_polygon() const { return is_polygon_; }
  // The vertices that follow a gap.
  const std::vector<int>& gap_ends() const { return gap_ends_; }
  Ordinates vertex(int index) const;

  // The vertices where they lie, if they are one aligned run of Dim coordinates each; else null.
  template <int Dim>
  const Point<Dim>* in_place() const;
  template <int Dim>
  std::vector<Point<Dim>> copy(VertexSpan part = {}) const;

  // The `bytes` that were read as separate lines, with only the `kept` vertices, which ascend, and
  // without a box.
  std::string thinned(std::string_view bytes, const std::vector<int>& kept) const;

  // A hint's SQL for the value: `call` with its @ replaced by the value as a geometry.
  std::string sql(std::string_view call) const;

 private:
  struct Run {
    const char* coordinates;
    int first_vertex;
    int count;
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
  bool is_linestring_ = false;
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

}  // namespace frechet::pg

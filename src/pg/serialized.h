// PostGIS's serialized geometry and geography, read in place. Includes no server header.
//
// After the varlena header come 3 bytes of SRID, 1 of flags, optionally 8 of extended flags and a
// box of floats, and then the parts in preorder: a uint32 type, a uint32 count, and coordinates.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "kernel/geometry.h"

namespace frechet::pg {

struct Layout {
  int32_t srid = 0;
  bool has_z = false;
  bool has_m = false;
  bool geodetic = false;

  // Doubles per vertex.
  int width() const { return 2 + static_cast<int>(has_z) + static_cast<int>(has_m); }
};

// X and Y, then Z and M as far as the layout has them.
using Ordinates = std::array<double, 4>;

// The vertices of a point, a line, or lines that join. Borrows the bytes, of any alignment.
class SerializedLine {
 public:
  // Throws SqlError, calling the value `name`, unless it is a curve or empty. Parts must join in
  // their first `dimensions` coordinates. The coordinates themselves are not validated here.
  SerializedLine(std::string_view bytes, const char* name, int dimensions);

  const Layout& layout() const { return layout_; }
  // A vertex at which two parts join counts once.
  int size() const { return size_; }
  bool is_linestring() const { return is_linestring_; }
  Ordinates vertex(int index) const;

  // The vertices where they lie, if they are one aligned run of Dim coordinates each; else null.
  template <int Dim>
  const Point<Dim>* in_place() const;
  template <int Dim>
  std::vector<Point<Dim>> copy() const;

  // A hint's SQL for the value: `call` with its @ replaced by the value as a geometry.
  std::string sql(std::string_view call) const;

 private:
  struct Run {
    const char* coordinates;
    int first_vertex;
    int count;
  };

  void append_line(const char* coordinates, int count, int part, const char* name, int dimensions);

  Layout layout_;
  int size_ = 0;
  bool is_linestring_ = false;
  std::vector<Run> runs_;
};

// What the first bytes of a planar LINESTRING tell.
struct LineSummary {
  static constexpr int kBytes = 80;

  int32_t srid;
  Box<2> box;  // rounded outward to floats
  Point<2> start;
};
std::optional<LineSummary> summarize_line(std::string_view prefix);

// A LINESTRING, or a POINT for one vertex, without its varlena header. PostGIS computes the box
// when it needs one; one given here, as floats rounded outward, is taken on trust.
std::string serialize_line(const Layout& layout, const std::vector<Ordinates>& vertices,
                           const Box<3>* geodetic_box = nullptr);

}  // namespace frechet::pg

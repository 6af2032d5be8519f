// The bytes of PostGIS's serialized geometry and geography. Includes no server header.
//
// After the varlena header come 3 bytes of SRID, 1 of flags, optionally 8 of extended flags and a
// box of floats, and then the parts in preorder: a uint32 type, a uint32 count, and coordinates. A
// polygon counts its rings, whose sizes, padded to 8 bytes, precede their coordinates.
#pragma once

#include <cstdint>
#include <string_view>

#include "kernel/base/bytes.h"
#include "pg/border/error.h"

namespace frechet::pg {

// What a value's header says of all its vertices.
struct Layout {
  int32_t srid = 0;
  bool has_z = false;
  bool has_m = false;
  bool geodetic = false;

  Layout without_z_and_m() const {
    Layout flat = *this;
    flat.has_z = flat.has_m = false;
    return flat;
  }

  // Doubles per vertex.
  int width() const { return 2 + static_cast<int>(has_z) + static_cast<int>(has_m); }
};

namespace format {

// The most bytes that can precede the first part.
constexpr int kLongestHeader = 4 + 8 + 8 * sizeof(float);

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

enum Type : uint32_t {
  kPoint = 1,
  kLine = 2,
  kPolygon = 3,
  kMultiPoint = 4,
  kMultiLine = 5,
  kMultiPolygon = 6,
  kCollection = 7,
};

struct TypeInfo {
  const char* name;
  bool has_members;
  // For hints: SQL that makes a line of this type, with @ for the value.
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
inline Layout read_header(Cursor& cursor, const char*& box) {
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

}  // namespace format
}  // namespace frechet::pg

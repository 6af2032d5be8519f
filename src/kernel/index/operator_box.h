// The bounding boxes that PostGIS's operators compare, and those operators on the keys of the
// index. With them, the Fréchet index can also serve as a plain R-tree for &&, ~=, ~ and @.
//
// The boxes are floats: in the value's own coordinates on the plane, and on the unit sphere for
// geography. A box that is stored with a value counts even if its vertices have since moved.
#pragma once

#include <cstdint>

#include "kernel/base/geometry.h"

namespace frechet {

// What a key proves about a condition: it is false, the row must be read to tell, or it is true.
enum class Candidacy { kNo, kMaybe, kYes };

enum class BoxOperator { kOverlaps, kSame, kContains, kWithin };

template <int Dim>
struct OperatorBox {
  enum Flag : uint8_t {
    // PostGIS's box is only known to lie inside this one.
    kLoose = 1,
    // An empty value has no box, and versions of PostGIS disagree on how it nests with others.
    kHasEmpty = 2,
    // PostGIS may ignore the sphere's third axis on geography that has M but no Z.
    kMayIgnoreZ = 4,
    kAllFlags = 7,
  };

  static constexpr std::array<float, Dim> filled(float value) {
    std::array<float, Dim> result{};
    for (int d = 0; d < Dim; ++d) result[d] = value;
    return result;
  }

  // The default is an inverted box, which covers no rows.
  std::array<float, Dim> low = filled(HUGE_VALF);
  std::array<float, Dim> high = filled(-HUGE_VALF);
  uint8_t flags = 0;

  static OperatorBox of_empty() { return {filled(HUGE_VALF), filled(-HUGE_VALF), kHasEmpty}; }
  // Returns a box that rules nothing out, so that PostGIS decides every row.
  static OperatorBox unknown() { return {filled(-HUGE_VALF), filled(HUGE_VALF), kAllFlags}; }

  // Whether all sides are in order and strictly inside the range of floats. PostGIS clamps sides to
  // FLT_MAX, and gives that value and NaN meanings of their own.
  bool is_ordinary() const {
    bool ordinary = true;
    for (int d = 0; d < Dim; ++d) {
      ordinary &= -FLT_MAX < low[d] && low[d] <= high[d] && high[d] < FLT_MAX;
    }
    return ordinary;
  }
  bool is_unknown() const { return low[0] == -HUGE_VALF; }

  void extend(const OperatorBox& other) {
    for (int d = 0; d < Dim; ++d) {
      low[d] = std::min(low[d], other.low[d]);
      high[d] = std::max(high[d], other.high[d]);
    }
    flags |= other.flags | kLoose;
  }

  // Whether "row OPERATOR query" is true for the rows of this box. Geography has only kOverlaps.
  Candidacy test(BoxOperator op, const OperatorBox& query) const {
    if (is_unknown() || query.is_unknown()) return Candidacy::kMaybe;
    const bool nests = op == BoxOperator::kContains || op == BoxOperator::kWithin;
    if (nests && ((flags | query.flags) & kHasEmpty) != 0) return Candidacy::kMaybe;
    if ((query.flags & kHasEmpty) != 0)
      return maybe_if(op == BoxOperator::kSame && (flags & kHasEmpty) != 0);
    if (!overlaps(query, 0) || !overlaps(query, 1)) return Candidacy::kNo;
    if (!overlaps(query, Dim - 1)) return maybe_if(((flags | query.flags) & kMayIgnoreZ) != 0);
    if ((query.flags & kLoose) != 0) return Candidacy::kMaybe;
    if ((op == BoxOperator::kContains || op == BoxOperator::kSame) && !contains(query)) {
      return Candidacy::kNo;
    }
    if ((flags & kLoose) != 0) return Candidacy::kMaybe;
    return op == BoxOperator::kOverlaps || op == BoxOperator::kContains || query.contains(*this)
               ? Candidacy::kYes
               : Candidacy::kNo;
  }

 private:
  static Candidacy maybe_if(bool possible) { return possible ? Candidacy::kMaybe : Candidacy::kNo; }

  bool overlaps(const OperatorBox& other, int d) const {
    return low[d] <= other.high[d] && other.low[d] <= high[d];
  }
  bool contains(const OperatorBox& other) const {
    bool inside = true;
    for (int d = 0; d < Dim; ++d) inside &= low[d] <= other.low[d] && other.high[d] <= high[d];
    return inside;
  }
};

}  // namespace frechet

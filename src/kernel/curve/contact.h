// Finds contacts: the points at which a segment or a curve comes within a distance of other lines,
// in any order. Shared paths and map matching are built on them.
//
// Unlike the decider, this code computes in plain doubles. Each answer is right for a distance that
// differs from the given one by rounding.
#pragma once

#include <optional>

#include "kernel/base/location.h"
#include "kernel/curve/lines.h"

namespace frechet {

// A range of fractions along a segment, from 0 at its start to 1 at its end. The default is empty.
struct Fractions {
  double low = kInfinity;
  double high = -kInfinity;

  bool empty() const { return !(low <= high); }
};

// Which segments of some lines count as a contact: all, or only those that point the same way as
// the segment under test, which means at an angle of less than 90 degrees to it.
enum class Counted { kAll, kSameWay };

// A segment and a distance. Its members find the part of the segment that is *near* something,
// which means within that distance of it.
template <int Dim>
class ContactSegment {
 public:
  ContactSegment(const Point<Dim>& start, const Point<Dim>& end, double distance);

  Fractions near_point(const Point<Dim>& center) const;
  // Like near_segment(), but counts only the points whose perpendicular falls on the other segment.
  Fractions beside_segment(const Point<Dim>& from, const Point<Dim>& to) const;
  Fractions near_segment(const Point<Dim>& from, const Point<Dim>& to) const;

  // Returns the least fraction, from `least` on, that is near the lines.
  std::optional<double> first_contact(const Lines<Dim>& lines, double least, Counted counted) const;

 private:
  struct ContactSearch;

  Fractions within_radius(const Point<Dim>& offset, const Point<Dim>& step) const;

  Point<Dim> start_;
  Point<Dim> step_;
  double distance_;
};

// Returns the first location on the curve, from `from` up to the vertex `last`, that is within the
// distance of the lines. Far parts are skipped in long strides.
template <int Dim>
std::optional<Location> next_contact(const Curve<Dim>& curve, Location from, int last,
                                     const Lines<Dim>& lines, double distance);

// Moves `from` past locations at which no long contact can start. A long contact is a stretch that
// spans at least `span` and lies wholly within the distance of the lines. This is only a quick
// test, so it may stop early.
template <int Dim>
Location skip_brief_contacts(const Curve<Dim>& curve, Location from, int last,
                             const Lines<Dim>& lines, double distance, double span);

extern template class ContactSegment<2>;
extern template class ContactSegment<3>;

}  // namespace frechet

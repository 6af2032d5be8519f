// Where a segment or a curve comes within a distance of others. In doubles: each answer is right
// for a distance that differs by rounding.
#pragma once

#include <optional>

#include "kernel/base/location.h"
#include "kernel/curve/lines.h"

namespace frechet {

// Fractions of a segment.
struct Fractions {
  double low = kInfinity;
  double high = -kInfinity;

  bool empty() const { return !(low <= high); }
};

// Which segments of some lines count as a contact: all, or only those that point the same way as
// the segment under test, which means at an angle of less than 90 degrees to it.
enum class Counted { kAll, kSameWay };

// One segment, and its parts that are near points and other segments.
template <int Dim>
class ContactSegment {
 public:
  ContactSegment(const Point<Dim>& start, const Point<Dim>& end, double distance);

  Fractions near_point(const Point<Dim>& center) const;
  // Leaves out what is near only to its ends.
  Fractions beside_segment(const Point<Dim>& from, const Point<Dim>& to) const;
  Fractions near_segment(const Point<Dim>& from, const Point<Dim>& to) const;

  // The least fraction, from `least` on, that is near the lines.
  std::optional<double> first_contact(const Lines<Dim>& lines, double least, Counted counted) const;

 private:
  struct Search;

  Fractions within_radius(const Point<Dim>& offset, const Point<Dim>& step) const;

  Point<Dim> start_;
  Point<Dim> step_;
  double distance_;
};

// The first place of a curve, from one place up to a vertex, that is within the distance of the
// lines. Far parts are skipped in long strides.
template <int Dim>
std::optional<Location> next_contact(const Curve<Dim>& curve, Location from, int last,
                                     const Lines<Dim>& lines, double distance);

// Skips, cheaply and roughly, the places from which no part of the curve that spans `span` is
// wholly within the distance of the lines.
template <int Dim>
Location skip_brief_contacts(const Curve<Dim>& curve, Location from, int last,
                             const Lines<Dim>& lines, double distance, double span);

extern template class ContactSegment<2>;
extern template class ContactSegment<3>;

}  // namespace frechet

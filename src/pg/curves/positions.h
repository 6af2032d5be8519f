// Turns positions on a stored line into points, lengths and parts. This is the inverse of what
// results.h does for the functions that return positions.
//
// Every Location here is on the value's own vertices, not on the pieces into which the globe splits
// long edges. This file includes no server header, so that it can be tested alone.
#pragma once

#include <string>
#include <vector>

#include "pg/curves/line_spaces.h"

namespace frechet::pg {

// Throws SqlError, calling the position `name`, unless it lies on the value.
Location checked_location(const SerializedLine& value, double position, const char* name);

// Returns the point at a location, with Z and M interpolated. A gap is crossed in a straight line.
template <class Space>
Ordinates point_of(const SerializedLine& value, const LineSet<Space>& lines, const Location& at);

// Returns the serialized part from `start` to `end`, which runs backward if `start` is the later.
// Whatever lies inside a gap is left out, so the result is empty if both lie inside the same one.
template <class Space>
std::string substring_of(const SerializedLine& value, const LineSet<Space>& lines, Location start,
                         Location end);

// Whether point_of() and substring_of() give the same results on both values, for all locations in
// the stretch. It reads only the vertices around that stretch, which must lie on `a`.
bool agree_on(const SerializedLine& a, const SerializedLine& b, const Stretch& stretch);

// Lines that keep the length up to each of their vertices.
template <class Space>
class MeasuredLines : public LineSet<Space> {
 public:
  using LineSet<Space>::LineSet;

  // The length up to a location, to which gaps add nothing. It never decreases along the lines. The
  // first call measures them all, and later ones take logarithmic time.
  double length_at(const Location& at) const;

  // Includes the lengths, even before they are measured, as a cache counts a value only once.
  size_t allocated_bytes() const;

 private:
  mutable std::vector<double> lengths_;
};

// A space whose shapes are MeasuredLines.
template <class Space>
struct MeasuredOn : LinesOn<Space> {
  using Shape = MeasuredLines<Space>;

  static Shape prepare(const SerializedLine& value, const char* name) { return {value, name}; }
};

extern template class MeasuredLines<Plane>;
extern template class MeasuredLines<Globe>;

}  // namespace frechet::pg

// Finds a position among the kernel's vertices by bisection, and interpolates there.
#include "pg/curves/positions.h"

#include <cstring>
#include <type_traits>

#include "kernel/curve/lengths.h"
#include "kernel/curve/stretch.h"
#include "pg/postgis/part.h"

namespace frechet::pg {
namespace {

// The inverse of LineSet::original(). It rounds nothing, since the number of pieces in an edge is a
// power of two.
template <class Space>
Location on_pieces(const LineSet<Space>& lines, const Location& at) {
  int piece = 0;
  for (int beyond = lines.lines().curve().last() + 1; beyond - piece > 1;) {
    const int middle = (piece + beyond) / 2;
    (at < lines.original({middle, 0}) ? beyond : piece) = middle;
  }
  const Location start = lines.original({piece, 0});
  if (start == at) return {piece, 0};
  const double share_of_edge = lines.original({piece + 1, 0}).position() - start.position();
  return {piece, (at.fraction - start.fraction) / share_of_edge};
}

bool is_inside_gap(const SerializedLine& value, const Location& at) {
  return at.fraction > 0 &&
         std::binary_search(value.gap_ends().begin(), value.gap_ends().end(), at.vertex + 1);
}

// Compares bits, so that an M that is NaN equals itself.
bool same_bits(const Ordinates& p, const Ordinates& q) {
  return std::memcmp(p.data(), q.data(), p.size() * sizeof(double)) == 0;
}

}  // namespace

Location checked_location(const SerializedLine& value, double position, const char* name) {
  if (position >= 1 && position <= value.size()) return Location::at(position - 1);
  throw SqlError{sqlstate::kInvalidParameter,
                 std::string(name) + " must be from 1 to " + std::to_string(value.size()) +
                     " on this line, but is " + number_text(position),
                 "A position counts vertices from 1, and is not a share of the length. Pass the "
                 "same line that it was found on."};
}

template <class Space>
Ordinates point_of(const SerializedLine& value, const LineSet<Space>& lines, const Location& at) {
  if (at.fraction == 0) return value.vertex(at.vertex);
  Ordinates point =
      interpolate(value.edge_start(at.vertex), value.vertex(at.vertex + 1), at.fraction);
  if constexpr (std::is_same_v<Space, Globe>) {
    // Space::correct_xy() takes a position, whose rounding would depend on the earlier edges.
    const Point<2> degrees = degrees_of(point_at(lines.lines().curve(), on_pieces(lines, at)));
    std::copy(degrees.begin(), degrees.end(), point.begin());
  }
  return point;
}

template <class Space>
std::string substring_of(const SerializedLine& value, const LineSet<Space>& lines, Location start,
                         Location end) {
  Stretch stretch = {std::min(start, end), std::max(start, end)};
  if (is_inside_gap(value, stretch.from)) stretch.from = {stretch.from.vertex + 1, 0};
  if (is_inside_gap(value, stretch.to)) stretch.to = {stretch.to.vertex, 0};
  if (stretch.to < stretch.from) return serialize_line(value.layout(), {});
  return serialize_part(value, stretch, point_of(value, lines, stretch.from),
                        point_of(value, lines, stretch.to), backward_if(end < start));
}

bool agree_on(const SerializedLine& a, const SerializedLine& b, const Stretch& stretch) {
  const auto outline = [](const SerializedLine& value) {
    const Layout& layout = value.layout();
    return std::tuple(layout.srid, layout.has_z, layout.has_m, layout.geodetic, value.size());
  };
  if (outline(a) != outline(b) || a.gap_ends() != b.gap_ends()) return false;
  for (int vertex = stretch.from.vertex; vertex <= stretch.to.ceiling(); ++vertex) {
    if (!same_bits(a.vertex(vertex), b.vertex(vertex)) ||
        !same_bits(a.edge_start(vertex), b.edge_start(vertex))) {
      return false;
    }
    poll_interrupt(8);
  }
  return true;
}

template <class Space>
double MeasuredLines<Space>::length_at(const Location& at) const {
  if (lengths_.empty()) lengths_ = lengths_to_vertices(this->lines());
  const auto [piece, fraction] = on_pieces<Space>(*this, at);
  if (fraction == 0) return lengths_[piece];
  const double before = lengths_[piece];
  const double after = lengths_[piece + 1];
  return std::min(before + fraction * (after - before), after);
}

template <class Space>
size_t MeasuredLines<Space>::allocated_bytes() const {
  size_t vertices = 0;
  for (const auto& shape : this->shapes()) vertices += std::max(shape.size(), 2);
  return LineSet<Space>::allocated_bytes() + vertices * sizeof(double);
}

template Ordinates point_of(const SerializedLine&, const LineSet<Plane>&, const Location&);
template Ordinates point_of(const SerializedLine&, const LineSet<Globe>&, const Location&);
template std::string substring_of(const SerializedLine&, const LineSet<Plane>&, Location, Location);
template std::string substring_of(const SerializedLine&, const LineSet<Globe>&, Location, Location);
template class MeasuredLines<Plane>;
template class MeasuredLines<Globe>;

}  // namespace frechet::pg

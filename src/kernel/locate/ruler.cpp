// Prepares the lengths, directions and sides of a Ruler, and answers its questions on one segment.
#include "kernel/locate/ruler.h"

#include "kernel/curve/contact.h"
#include "kernel/curve/lengths.h"

namespace frechet {
namespace {

// A fraction gets the bits that the vertex leaves, and no more than a double has.
int fraction_bits(int segments) {
  int bits = std::numeric_limits<double>::digits - 1;
  while (segments >= Tick{1} << (kTickBits - bits)) --bits;
  return bits;
}

template <int Dim>
std::vector<Point<Dim>> directions_of(const Lines<Dim>& lines) {
  const Curve<Dim>& curve = lines.curve();
  std::vector<Point<Dim>> directions(curve.last() + 1);
  for (int line = 0; line < lines.count(); ++line) {
    Point<Dim> latest{};
    int unset = lines.first(line);
    for (int segment = lines.first(line); segment < lines.last(line); ++segment) {
      poll_interrupt(4);
      const double length = distance_between(curve[segment], curve[segment + 1]);
      if (length > kLeastSquarableLength) {
        latest = plus_scaled({}, 1 / length, difference(curve[segment + 1], curve[segment]));
      } else if (unset == lines.first(line)) {
        continue;
      }
      while (unset <= segment) directions[unset++] = latest;
    }
    directions[lines.last(line)] = latest;
  }
  return directions;
}

Point<2> to_the_left(const Point<2>& /*at*/, const Point<2>& ahead) {
  return {-ahead[1], ahead[0]};
}

// On a globe around the origin, a point is also the direction that is up.
Point<3> to_the_left(const Point<3>& at, const Point<3>& ahead) {
  return {at[1] * ahead[2] - at[2] * ahead[1], at[2] * ahead[0] - at[0] * ahead[2],
          at[0] * ahead[1] - at[1] * ahead[0]};
}

}  // namespace

template <int Dim>
Ruler<Dim>::Ruler(const Lines<Dim>& lines, Side side)
    : lines_(lines),
      bits_(fraction_bits(lines.curve().last())),
      ticks_per_segment_(std::ldexp(1.0, bits_)),
      fraction_per_tick_(1 / ticks_per_segment_),
      lengths_(lengths_to_vertices(lines)),
      tie_(kPlacingTieMargin * (curve().box().magnitude() + lengths_.back()) +
           kLeastSquarableLength),
      directions_(directions_of(lines)) {
  if (side == Side::kBoth) return;
  std::vector<Point<Dim>> normals(directions_.size());
  for (int vertex = 0; vertex <= curve().last(); ++vertex) {
    // Only the sign matters. A quarter keeps a cross product within kMaxCoordinate.
    normals[vertex] = plus_scaled({}, side == Side::kLeft ? 0.25 : -0.25,
                                  to_the_left(curve()[vertex], directions_[vertex]));
    poll_interrupt(2);
  }
  normals_.emplace(std::move(normals));
}

template <int Dim>
Bounds Ruler<Dim>::weighted_distances(const Point<Dim>& point, const NodeView& node) const {
  const Bounds distances = {std::sqrt(node.squared_nearest), std::sqrt(node.squared_farthest)};
  if (!normals_) return distances;
  // This is the dot product of side_factor(), in interval arithmetic.
  const Box<Dim> starts = curve().node_box(node.level, node.index);
  const Box<Dim> normals = normals_->node_box(node.level, node.index);
  Bounds side = {0, 0};
  for (int d = 0; d < Dim; ++d) {
    const double least = point[d] - starts.high[d];
    const double most = point[d] - starts.low[d];
    const auto [low, high] = std::minmax({least * normals.low[d], least * normals.high[d],
                                          most * normals.low[d], most * normals.high[d]});
    side = {side.low + low, side.high + high};
  }
  return {distances.low * (side.high < 0 ? kWrongSideFactor : 1),
          distances.high * (side.low < 0 ? kWrongSideFactor : 1)};
}

template <int Dim>
double Ruler<Dim>::weighted_distance(const Point<Dim>& point, Tick tick) const {
  const Location at = location(tick);
  // The last vertex of a line has the direction of the segment before it.
  double factor = side_factor(point, at.vertex);
  if (at.fraction == 0 && at.vertex > 0 && !lines_.is_bridge(at.vertex - 1)) {
    factor = std::min(factor, side_factor(point, at.vertex - 1));
  }
  return factor * distance_between(point, point_at(curve(), at));
}

template <int Dim>
Nearest Ruler<Dim>::nearest(const Point<Dim>& point, const Ticks& range) const {
  return scans<Dim>.nearest(curve(), segment_of(range.first), segment_of(range.last) + 1, point,
                            kInfinity, tie_ * tie_);
}

template <int Dim>
Ticks Ruler<Dim>::run_around(const Point<Dim>& point, Tick tick, double radius) const {
  const Location at = location(tick);
  const int line = lines_.line_of(at.vertex);
  const int first = lines_.first(line);
  const int last = lines_.last(line);
  const double limit = radius * radius;
  const int before = scans<Dim>.run_backward(curve(), first, at.ceiling(), point, limit);
  const int after = scans<Dim>.run_forward(curve(), at.vertex, last, point, limit);
  // The run may go on into the segments beyond the vertices that were passed.
  const Ticks entered = before > first ? ticks_within(point, radius, before - 1) : Ticks{};
  const Ticks left = after < last ? ticks_within(point, radius, after) : Ticks{};
  return {std::min(tick, entered.empty() ? at_vertex(before) : entered.first),
          std::max(tick, left.empty() ? at_vertex(after) : left.last)};
}

// An end is judged by the same sum as a box is. So a node that is wholly within the radius has only
// segments that are too, whatever the rounding.
template <int Dim>
Ticks Ruler<Dim>::ticks_within(const Point<Dim>& point, double radius, int segment) const {
  const Point<Dim>& start = curve()[segment];
  const Point<Dim>& end = curve()[segment + 1];
  const bool has_start = squared_distance(start, point) <= radius * radius;
  const bool has_end = squared_distance(end, point) <= radius * radius;
  Fractions near;
  if (!has_start || !has_end) near = ContactSegment<Dim>(start, end, radius).near_point(point);
  if (has_start) near = {0, std::max(near.high, 0.0)};
  if (has_end) near = {std::min(near.low, 1.0), 1};
  if (near.empty()) return {};
  const Tick last = tick_of(segment, near.high);
  return {tick_of(segment, near.low), fraction_on(segment, last) < near.high ? last + 1 : last};
}

template class Ruler<2>;
template class Ruler<3>;

}  // namespace frechet

// Tests the nodes of one curve against the tree of the other, by their boxes and then their slabs.
#include "kernel/shared_paths/straight_runs.h"

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"
#include "kernel/curve/stretch.h"

namespace frechet {
namespace {

// Straightness is judged on nodes of this many segments. The middle vertex must be off the plane of
// the ends by less than kMostBend of the chord, which no recording achieves.
constexpr int kRunSegments = 1 << level_bits(1);
constexpr double kMostBend = 1e-9;
// Larger nodes are seldom straight, and their slabs take long to make.
constexpr int kTopLevel = 3;
// A segment whose direction is this close to the heading advances by at least 0.98 of its length.
constexpr double kMostWinding = 0.2;

static_assert(kLeastOpposedSpan * (1 - kMostWinding * kMostWinding / 2) > 2.05);

Point<2> perpendicular(const Point<2>& p, const Point<2>& q) { return {p[1] - q[1], q[0] - p[0]}; }
// The plane also goes through the centre of the Earth.
Point<3> perpendicular(const Point<3>& p, const Point<3>& q) {
  const Point<3> step = difference(q, p);
  return {p[1] * step[2] - p[2] * step[1], p[2] * step[0] - p[0] * step[2],
          p[0] * step[1] - p[1] * step[0]};
}

// A vector that is too short to have a direction becomes 0.
template <int Dim>
Point<Dim> unit(const Point<Dim>& vector) {
  const double length = std::sqrt(dot(vector, vector));
  return plus_scaled(Point<Dim>{}, length > kLeastSquarableLength ? 1 / length : 0, vector);
}

}  // namespace

template <int Dim>
auto StraightRuns<Dim>::Tree::slab(int level, int node) -> const Slab& {
  const int key = node * (kTopLevel + 1) + level;
  if (const auto known = slabs.find(key); known != slabs.end()) return known->second;
  const int first = node << level_bits(level);
  const int last = std::min(first + (1 << level_bits(level)), curve.last());
  Slab made{};
  made.start = curve[first];
  made.end = curve[last];
  made.normal = unit<Dim>(perpendicular(made.start, made.end));
  made.heading = unit<Dim>(difference(made.end, made.start));
  // Any point of the chord bounds the bulge, and on a straight run this one is about the nearest.
  const Point<Dim> step =
      plus_scaled(Point<Dim>{}, 1.0 / (last - first), difference(made.end, made.start));
  double squared_bulge = 0;
  double squared_stray = 0;
  for (int vertex = first + 1; vertex <= last; ++vertex) {
    const Point<Dim> offset = difference(curve[vertex], made.start);
    const Point<Dim> gap = plus_scaled(offset, first - vertex, step);
    made.thickness = std::max(made.thickness, std::abs(dot(offset, made.normal)));
    squared_bulge = std::max(squared_bulge, dot(gap, gap));
    squared_stray = std::max(squared_stray,
                             squared_distance(difference(curve[vertex], curve[vertex - 1]), step));
  }
  made.bulge = std::sqrt(squared_bulge);
  // The directions of two vectors differ by at most twice their difference, over either's length.
  const double pace = std::sqrt(dot(step, step));
  made.winding = pace > kLengthUnderflowError ? 2 * std::sqrt(squared_stray) / pace : kInfinity;
  poll_interrupt(last - first);
  return slabs.emplace(key, made).first->second;
}

template <int Dim>
bool StraightRuns<Dim>::is_straight(int vertex) const {
  const Curve<Dim>& curve = own_.curve;
  const int first = vertex - vertex % kRunSegments;
  if (first + kRunSegments > curve.last()) return false;
  const Point<Dim>& start = curve[first];
  const Point<Dim>& end = curve[first + kRunSegments];
  const Point<Dim> normal = perpendicular(start, end);
  const double height = dot(difference(curve[first + kRunSegments / 2], start), normal);
  return height * height <
         kMostBend * kMostBend * squared_distance(start, end) * dot(normal, normal);
}

// A point of `other` is a point of its chord plus a vector w, which is no longer than the bulge,
// and at most twice the thickness along its own normal. So along the normal of `slab`, w adds at
// most that, and the bulge times the difference of the two normals.
template <int Dim>
bool StraightRuns<Dim>::are_apart(const Slab& slab, const Slab& other) const {
  const double sign = dot(slab.normal, other.normal) < 0 ? 1 : -1;
  const Point<Dim> tilt = plus_scaled(slab.normal, sign, other.normal);
  const double least =
      distance_ + slab.thickness + 2 * other.thickness + other.bulge * std::sqrt(dot(tilt, tilt)) +
      kSlabRoundings * rounding_of(own_.curve, other_.curve, distance_) + kLengthUnderflowError;
  const double start = dot(difference(other.start, slab.start), slab.normal);
  const double end = dot(difference(other.end, slab.start), slab.normal);
  return std::min(start, end) > least || std::max(start, end) < -least;
}

// Whether the segments `from` to `to` of the other curve, which are nodes of this level, are all
// outside the box or apart from the slab, or may be ignored.
template <int Dim>
bool StraightRuns<Dim>::is_clear(const Box<Dim>& box, const Slab& slab, Opposed opposed, int level,
                                 int from, int to) {
  const int bits = level_bits(level);
  poll_interrupt(8 * kFanout);
  for (int begin = from; begin < to; begin += 1 << bits) {
    if (!box.overlaps(other_.curve.node_box(level, begin >> bits))) continue;
    if (level <= kTopLevel) {
      const Slab& other = other_.slab(level, begin >> bits);
      const bool is_opposed = dot(slab.heading, other.heading) + other.winding < -kMostWinding;
      if ((is_opposed && opposed == Opposed::kIsIgnored) || are_apart(slab, other)) continue;
    }
    if (level == 0 ||
        !is_clear(box, slab, opposed, level - 1, begin, std::min(begin + (1 << bits), to)))
      return false;
  }
  return true;
}

template <int Dim>
bool StraightRuns<Dim>::is_node_clear(int level, int node, Opposed opposed) {
  if (!is_straight(((node + 1) << level_bits(level)) - 1)) return false;
  const Slab& slab = own_.slab(level, node);
  if (opposed == Opposed::kIsIgnored && !(slab.winding <= kMostWinding)) return false;
  const double rounding = kSlabRoundings * rounding_of(own_.curve, other_.curve, distance_);
  return is_clear(own_.curve.node_box(level, node).grown(distance_ + rounding), slab, opposed,
                  other_.curve.levels() - 1, 0, other_.curve.last());
}

// The size of the largest clear node that starts at a vertex, or 0.
template <int Dim>
int StraightRuns<Dim>::clear_segments(int vertex) {
  for (int level = std::min(own_.curve.levels() - 1, kTopLevel); level >= 0; --level) {
    const int bits = level_bits(level);
    if (vertex % (1 << bits) == 0 && is_node_clear(level, vertex >> bits, Opposed::kCounts))
      return 1 << bits;
  }
  return 0;
}

template <int Dim>
int StraightRuns<Dim>::opposed_until(int vertex) {
  if (vertex / kFanout == unopposed_leaf_) return vertex;
  int end = vertex;
  for (int level = 0; level < std::min(own_.curve.levels(), kTopLevel); ++level) {
    const int node = vertex >> level_bits(level);
    if (!is_node_clear(level, node, Opposed::kIsIgnored)) break;
    end = (node + 1) << level_bits(level);
  }
  if (end == vertex) unopposed_leaf_ = vertex / kFanout;
  return end;
}

template <int Dim>
Stretch StraightRuns<Dim>::next_doubtful(Location from, int last) {
  if (from < doubtful_.from || !(from < doubtful_.to)) {
    int leaf = from.vertex - from.vertex % kFanout;
    for (int clear = 0; leaf < last && (clear = clear_segments(leaf)) > 0;) leaf += clear;
    int end = leaf + kFanout;
    while (end < last && !is_straight(end)) end += kRunSegments - end % kRunSegments;
    doubtful_ = {{leaf, 0}, {end, 0}};
  }
  const Location end = {last, 0};
  return {std::max(from, std::min(doubtful_.from, end)), std::min(doubtful_.to, end)};
}

template class StraightRuns<2>;
template class StraightRuns<3>;

}  // namespace frechet

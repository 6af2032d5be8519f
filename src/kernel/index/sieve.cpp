// Builds and reads the sieve's masks. A point's *height* on an axis is its projection on that axis.
// The callers' distances and errors include a margin for the rounding of heights.
#include "kernel/index/sieve.h"

#include <cstring>

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/base/vector_clones.h"
#include "kernel/base/vectors.h"

namespace frechet {
namespace {

// The square root of 1/2, rounded down so that no axis is longer than 1.
constexpr double kDiagonal = 0.7071067811865475;

// Two unit vectors at right angles, which span the ground around a box. Any two would be valid.
std::array<Point<2>, 2> east_and_north(const Box<2>& /*box*/) { return {{{1, 0}, {0, 1}}}; }

std::array<Point<3>, 2> east_and_north(const Box<3>& box) {
  const auto [x, y, z] = vector_sum(box.low, box.high);
  const double squared = x * x + y * y;
  if (!(squared > 1 && squared + z * z < kMaxCoordinate)) return {{{1, 0, 0}, {0, 1, 0}}};
  return {scaled_to({-y, x, 0}, 1), scaled_to({-x * z, -y * z, squared}, 1)};
}

// This does what heights_of() and level_of() do, on all axes at once. Levels are monotone, so those
// of a segment follow from those of its vertices.
template <int Dim>
[[gnu::always_inline]] inline void sift_segments(const SieveAxes<Dim>& axes,
                                                 const std::vector<Point<Dim>>& vertices,
                                                 double error, Pieces* by_segment, Pieces& all) {
  using Heights = double __attribute__((vector_size(32)));
  using Levels = int __attribute__((vector_size(16)));
  Heights directions[Dim];
  Heights origin;
  Heights scale;
  std::memcpy(&directions, &axes.directions, sizeof directions);
  std::memcpy(&origin, &axes.origin, sizeof origin);
  std::memcpy(&scale, &axes.scale, sizeof scale);
  const Heights top = Heights{} + (SieveAxes<Dim>::kLevels - 1);
  Levels previous_low{};
  Levels previous_high{};
  Pieces found;
  const Point<Dim>* const points = vertices.data();
  const size_t count = vertices.size();
  for (size_t k = 0; k < count; ++k) {
    Heights heights = points[k][0] * directions[0];
    for (int d = 1; d < Dim; ++d) heights += points[k][d] * directions[d];
    Heights below = (heights - error - origin) * scale;
    Heights above = (heights + error - origin) * scale;
    below = below > Heights{} ? below : Heights{};
    above = above > Heights{} ? above : Heights{};
    const Levels low = __builtin_convertvector(below < top ? below : top, Levels);
    const Levels high = __builtin_convertvector(above < top ? above : top, Levels);
    const Levels lowest = previous_low < low ? previous_low : low;
    const Levels highest = previous_high > high ? previous_high : high;
    previous_low = low;
    previous_high = high;
    if (k == 0) continue;
    Pieces pieces = axes.reach_down_to[0].back();
    for (int axis = 0; axis < SieveAxes<Dim>::kCount; ++axis) {
      pieces &= axes.reach_up_to[axis][lowest[axis]];
      pieces &= axes.reach_down_to[axis][highest[axis]];
    }
    by_segment[k - 1] = pieces;
    found |= pieces;
  }
  all = found;
}

// Clang cannot clone a template, so each dimension has a function of its own.
FRECHET_VECTOR_CLONES void sift(const SieveAxes<2>& axes, const std::vector<Point<2>>& vertices,
                                double error, Pieces* by_segment, Pieces& all) {
  sift_segments<2>(axes, vertices, error, by_segment, all);
}
FRECHET_VECTOR_CLONES void sift(const SieveAxes<3>& axes, const std::vector<Point<3>>& vertices,
                                double error, Pieces* by_segment, Pieces& all) {
  sift_segments<3>(axes, vertices, error, by_segment, all);
}

}  // namespace

template <int Dim>
inline auto Sieve<Dim>::heights_of(const Point<Dim>& point) const -> Heights {
  Heights heights{};
  for (int d = 0; d < Dim; ++d) {
    for (int axis = 0; axis < kAxes; ++axis) heights[axis] += point[d] * axes_.directions[d][axis];
  }
  return heights;
}

template <int Dim>
inline auto Sieve<Dim>::extent_of(const Box<Dim>& box, double growth) const -> Extent {
  Extent extent;
  extent.low.fill(-growth);
  extent.high.fill(growth);
  for (int d = 0; d < Dim; ++d) {
    // A key's floats may have overflowed, and an infinity times 0 is no number.
    const double low = std::max(box.low[d], -kMaxCoordinate);
    const double high = std::min(box.high[d], kMaxCoordinate);
    for (int axis = 0; axis < kAxes; ++axis) {
      const double first = low * axes_.directions[d][axis];
      const double second = high * axes_.directions[d][axis];
      extent.low[axis] += std::min(first, second);
      extent.high[axis] += std::max(first, second);
    }
  }
  return extent;
}

template <int Dim>
inline int Sieve<Dim>::level_of(int axis, double height) const {
  const double level = (height - axes_.origin[axis]) * axes_.scale[axis];
  return static_cast<int>(std::min(std::max(0.0, level), kLevels - 1.0));
}

template <int Dim>
Sieve<Dim>::Sieve(const Summary<Dim>& query,
                  const std::vector<typename Summary<Dim>::Weight>& measures, double distance,
                  SieveFor purpose) {
  const auto [east, north] = east_and_north(query.box);
  for (int d = 0; d < Dim; ++d) {
    axes_.directions[d] = {east[d], north[d], (east[d] + north[d]) * kDiagonal,
                           (east[d] - north[d]) * kDiagonal};
    if (Dim == 3 && purpose == SieveFor::kBoxes) {
      axes_.directions[d] = {0, 0, 0, east[d]};
      axes_.directions[d][d] = 1;
    }
  }
  // The outermost levels stay clear of all pieces, so that what lies beyond them is near none.
  Extent all = extent_of(Box<Dim>::around(query.vertices[0]), distance);
  for (const Point<Dim>& vertex : query.vertices) {
    const Heights heights = heights_of(vertex);
    for (int axis = 0; axis < kAxes; ++axis) {
      all.low[axis] = std::min(all.low[axis], heights[axis] - distance);
      all.high[axis] = std::max(all.high[axis], heights[axis] + distance);
    }
  }
  for (int axis = 0; axis < kAxes; ++axis) {
    axes_.scale[axis] = (kLevels - 3) / (all.high[axis] - all.low[axis]);
    axes_.origin[axis] = all.low[axis] - 1.5 / axes_.scale[axis];
  }
  first_segments_.fill(query.segments());
  last_segments_.fill(-1);

  const double total = measures.back().before;
  const double pieces_per_measure = total > kLeastSquarableLength ? Pieces::kCount / total : 0;
  for (int segment = 0; segment < query.segments(); ++segment) {
    if (query.is_bridge(segment)) continue;
    // These count in pieces.
    const double start = measures[segment].before * pieces_per_measure;
    const double end = measures[segment + 1].before * pieces_per_measure;
    const double deviation = measures[segment].deviation * pieces_per_measure;
    const int first = std::min(static_cast<int>(start), Pieces::kCount - 1);
    const int last = std::min(static_cast<int>(end), Pieces::kCount - 1);
    const auto heights_at = [&](double fraction) {
      return heights_of(interpolate(query.vertices[segment], query.vertices[segment + 1],
                                    std::max(fraction, 0.0)));
    };
    for (int piece = first; piece <= last; ++piece) {
      const Heights from =
          heights_at(piece == first ? 0 : (piece - deviation - start) / (end - start));
      const Heights to =
          heights_at(piece == last ? 1 : (piece + 1 + deviation - start) / (end - start));
      for (int axis = 0; axis < kAxes; ++axis) {
        axes_.reach_down_to[axis][level_of(axis, std::min(from[axis], to[axis]) - distance)].add(
            piece);
        axes_.reach_up_to[axis][level_of(axis, std::max(from[axis], to[axis]) + distance)].add(
            piece);
      }
      first_segments_[piece] = std::min(first_segments_[piece], segment);
      last_segments_[piece] = segment;
    }
    poll_interrupt(8);
  }
  for (int axis = 0; axis < kAxes; ++axis) {
    for (int level = 1; level < kLevels; ++level) {
      axes_.reach_down_to[axis][level] |= axes_.reach_down_to[axis][level - 1];
      axes_.reach_up_to[axis][kLevels - 1 - level] |= axes_.reach_up_to[axis][kLevels - level];
    }
  }
}

template <int Dim>
Pieces Sieve<Dim>::near(const Box<Dim>& box, double error) const {
  const Extent extent = extent_of(box, error);
  Pieces pieces = axes_.reach_down_to[0].back();
  for (int axis = 0; axis < kAxes; ++axis) {
    pieces &= axes_.reach_down_to[axis][level_of(axis, extent.high[axis])];
    pieces &= axes_.reach_up_to[axis][level_of(axis, extent.low[axis])];
  }
  return pieces;
}

template <int Dim>
Pieces Sieve<Dim>::near(const std::vector<Point<Dim>>& vertices, double error,
                        Pieces* by_segment) const {
  Pieces all;
  sift(axes_, vertices, error, by_segment, all);
  poll_interrupt(static_cast<int64_t>(vertices.size()));
  return all;
}

template class Sieve<2>;
template class Sieve<3>;

}  // namespace frechet

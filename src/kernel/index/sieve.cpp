// Builds and reads the sieve's masks. A point's *height* on an axis is its projection on that axis.
// The callers' distances and errors include a margin for the rounding of heights.
#include "kernel/index/sieve.h"

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"

namespace frechet {
namespace {

// This is just under the square root of 1/2, so that no diagonal height differs by more than the
// distance between two points.
constexpr double kDiagonal = 0.7071067811865475;

}  // namespace

template <int Dim>
inline auto Sieve<Dim>::heights_of(const Point<Dim>& point) -> Heights {
  if constexpr (Dim == 2) {
    return {point[0], point[1], (point[0] + point[1]) * kDiagonal,
            (point[0] - point[1]) * kDiagonal};
  } else {
    return point;
  }
}

template <int Dim>
inline auto Sieve<Dim>::extent_of(const Box<Dim>& box, double growth) -> Extent {
  Extent extent = {heights_of(box.low), heights_of(box.high)};
  if constexpr (Dim == 2) {
    extent.low[3] = heights_of({box.low[0], box.high[1]})[3];
    extent.high[3] = heights_of({box.high[0], box.low[1]})[3];
  }
  for (int axis = 0; axis < kAxes; ++axis) {
    extent.low[axis] -= growth;
    extent.high[axis] += growth;
  }
  return extent;
}

template <int Dim>
inline int Sieve<Dim>::level_of(int axis, double height) const {
  const double level = (height - origin_[axis]) * scale_[axis];
  return static_cast<int>(std::min(std::max(0.0, level), kLevels - 1.0));
}

template <int Dim>
Sieve<Dim>::Sieve(const Summary<Dim>& query,
                  const std::vector<typename Summary<Dim>::Weight>& measures, double distance) {
  // The outermost levels stay clear of all pieces, so that what lies beyond them is near none.
  const Extent all = extent_of(query.box, distance);
  for (int axis = 0; axis < kAxes; ++axis) {
    scale_[axis] = (kLevels - 3) / (all.high[axis] - all.low[axis]);
    origin_[axis] = all.low[axis] - 1.5 / scale_[axis];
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
        reach_down_to_[axis][level_of(axis, std::min(from[axis], to[axis]) - distance)].add(piece);
        reach_up_to_[axis][level_of(axis, std::max(from[axis], to[axis]) + distance)].add(piece);
      }
      first_segments_[piece] = std::min(first_segments_[piece], segment);
      last_segments_[piece] = segment;
    }
    poll_interrupt(8);
  }
  for (int axis = 0; axis < kAxes; ++axis) {
    for (int level = 1; level < kLevels; ++level) {
      reach_down_to_[axis][level] |= reach_down_to_[axis][level - 1];
      reach_up_to_[axis][kLevels - 1 - level] |= reach_up_to_[axis][kLevels - level];
    }
  }
}

template <int Dim>
Pieces Sieve<Dim>::near(const Box<Dim>& box, double error) const {
  const Extent extent = extent_of(box, error);
  Pieces pieces = reach_down_to_[0].back();
  for (int axis = 0; axis < kAxes; ++axis) {
    pieces &= reach_down_to_[axis][level_of(axis, extent.high[axis])];
    pieces &= reach_up_to_[axis][level_of(axis, extent.low[axis])];
  }
  return pieces;
}

// This does what level_of() does, on the low and the high end of an axis at once. Levels are
// monotone, so those of a segment follow from those of its vertices.
template <int Dim>
Pieces Sieve<Dim>::near(const std::vector<Point<Dim>>& vertices, double error,
                        Pieces* by_segment) const {
  using TwoInts = int __attribute__((vector_size(8)));
  using Levels = std::array<TwoInts, kAxes>;
  const auto levels_of = [&, origin = origin_, scale = scale_](const Point<Dim>& vertex) {
    constexpr TwoDoubles kTop = {kLevels - 1, kLevels - 1};
    const Heights heights = heights_of(vertex);
    Levels levels;
    for (int axis = 0; axis < kAxes; ++axis) {
      TwoDoubles level = (heights[axis] + TwoDoubles{-error, error} - origin[axis]) * scale[axis];
      level = level > TwoDoubles{} ? level : TwoDoubles{};
      levels[axis] = __builtin_convertvector(level < kTop ? level : kTop, TwoInts);
    }
    return levels;
  };
  Pieces all;
  Levels from = levels_of(vertices[0]);
  const size_t segments = vertices.size() - 1;
  for (size_t segment = 0; segment < segments; ++segment) {
    const Levels to = levels_of(vertices[segment + 1]);
    Pieces pieces = reach_down_to_[0].back();
    for (int axis = 0; axis < kAxes; ++axis) {
      pieces &= reach_up_to_[axis][std::min(+from[axis][0], +to[axis][0])];
      pieces &= reach_down_to_[axis][std::max(+from[axis][1], +to[axis][1])];
    }
    by_segment[segment] = pieces;
    all |= pieces;
    from = to;
  }
  poll_interrupt(static_cast<int64_t>(segments));
  return all;
}

template class Sieve<2>;
template class Sieve<3>;

}  // namespace frechet

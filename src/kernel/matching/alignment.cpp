// Dynamic time warping within a band, from coarse to fine. A column of the diagram is a segment of
// the first curve, and a row is a segment of the second.
#include "kernel/matching/alignment.h"

#include <cstdint>

#include "kernel/base/interrupt.h"

namespace frechet {
namespace {

// Diagrams of up to this many cells are searched whole.
constexpr int64_t kSmallDiagram = 1024;

// A view of every 2^level-th vertex of a curve, and of its last vertex.
template <int Dim>
struct Sample {
  const Curve<Dim>& curve;
  int level;

  int segments() const { return ((curve.last() - 1) >> level) + 1; }
  int vertex(int index) const { return std::min(index << level, curve.last()); }
  const Point<Dim>& operator[](int index) const { return curve[vertex(index)]; }
};

template <int Dim>
struct Segment {
  Segment(const Point<Dim>& from, const Point<Dim>& to) : start(from) {
    for (int d = 0; d < Dim; ++d) direction[d] = to[d] - from[d];
    inverse_squared_length = 1 / std::max(squared_distance(from, to), DBL_MIN);
  }

  Point<Dim> start;
  Point<Dim> direction;
  double inverse_squared_length;
};

// Returns the distance from `first` to the start of `second`, and from `second` to the start of
// `first`. Both go through the same IEEE operations, at once and without branches.
template <int Dim>
TwoDoubles distances_to_starts(const Segment<Dim>& first, const Segment<Dim>& second) {
  TwoDoubles offset[Dim];
  TwoDoubles direction[Dim];
  TwoDoubles along = {};
  for (int d = 0; d < Dim; ++d) {
    offset[d] =
        TwoDoubles{second.start[d], first.start[d]} - TwoDoubles{first.start[d], second.start[d]};
    direction[d] = TwoDoubles{first.direction[d], second.direction[d]};
    along += offset[d] * direction[d];
  }
  constexpr TwoDoubles kStart = {0, 0};
  constexpr TwoDoubles kEnd = {1, 1};
  TwoDoubles fraction =
      along * TwoDoubles{first.inverse_squared_length, second.inverse_squared_length};
  fraction = fraction < kStart ? kStart : fraction;
  fraction = kEnd < fraction ? kEnd : fraction;
  TwoDoubles squared = {};
  for (int d = 0; d < Dim; ++d) {
    const TwoDoubles rest = offset[d] - fraction * direction[d];
    squared += rest * rest;
  }
  return TwoDoubles{std::sqrt(squared[0]), std::sqrt(squared[1])};
}

// The rows of one column that are searched.
struct Band {
  int low;
  int high;
};

// Finds the cheapest path within the bands, by dynamic programming. A step into the next column or
// row passes a vertex of one curve, and costs the distance from that vertex to the present segment
// of the other. Neither end of the bands may decrease, and each band must overlap the next.
template <int Dim>
CellPath cheapest_path(const Sample<Dim>& a, const Sample<Dim>& b, const std::vector<Band>& bands) {
  std::vector<Segment<Dim>> rows;
  rows.reserve(b.segments());
  for (int row = 0; row < b.segments(); ++row) rows.emplace_back(b[row], b[row + 1]);
  std::vector<double> cost(b.segments(), kInfinity);
  size_t cells = 0;
  for (const Band& band : bands) cells += band.high - band.low + 1;
  std::vector<uint8_t> came_from_below(cells);
  size_t cell = 0;
  for (int column = 0; column < a.segments(); ++column) {
    const Segment<Dim> segment(a[column], a[column + 1]);
    const Band& band = bands[column];
    double below = kInfinity;
    for (int row = band.low; row <= band.high; ++row) {
      const TwoDoubles leashes = distances_to_starts(rows[row], segment);
      const double across = column + row == 0 ? 0 : cost[row] + leashes[0];
      const double up = below + leashes[1];
      came_from_below[cell++] = up < across;
      below = cost[row] = std::min(up, across);
    }
    poll_interrupt(4 * (band.high - band.low + 1));
  }
  CellPath path(a.segments() + 1, b.segments() - 1);
  for (int column = a.segments() - 1; column >= 0; --column) {
    const Band& band = bands[column];
    cell -= band.high - band.low + 1;
    int row = path[column + 1];
    while (came_from_below[cell + row - band.low] != 0) --row;
    path[column] = row;
  }
  return path;
}

// Searches a small diagram whole, and a large one in a band around the path of the next coarser
// level.
template <int Dim>
CellPath align_samples(const Sample<Dim>& a, const Sample<Dim>& b, const CellPath& lowest,
                       const CellPath& highest) {
  const int columns = a.segments();
  const int top = b.segments() - 1;
  std::vector<Band> bands(columns, {0, top});
  if (int64_t{columns} * b.segments() > kSmallDiagram) {
    const CellPath coarse =
        align_samples<Dim>({a.curve, a.level + 1}, {b.curve, b.level + 1}, lowest, highest);
    const int last_coarse = static_cast<int>(coarse.size()) - 1;
    const auto allowed = [&](int row, int index) {
      const int vertex = a.vertex(std::clamp(index, 0, columns));
      return std::clamp(row, lowest[vertex] >> b.level, highest[vertex] >> b.level);
    };
    for (int column = 0; column < columns; ++column) {
      const int low = allowed(2 * coarse[std::max(column - 1, 0) / 2], column - 1);
      const int high = allowed(2 * coarse[std::min((column + 3) / 2, last_coarse)] + 1, column + 2);
      bands[column] = {std::max(low - 1, 0), std::min(high + 1, top)};
    }
    bands.front().low = 0;
    bands.back().high = top;
  }
  return cheapest_path(a, b, bands);
}

}  // namespace

template <int Dim>
CellPath align(const Curve<Dim>& a, const Curve<Dim>& b, const CellPath& lowest,
               const CellPath& highest) {
  return align_samples<Dim>({a, 0}, {b, 0}, lowest, highest);
}

template CellPath align(const Curve<2>&, const Curve<2>&, const CellPath&, const CellPath&);
template CellPath align(const Curve<3>&, const Curve<3>&, const CellPath&, const CellPath&);

}  // namespace frechet

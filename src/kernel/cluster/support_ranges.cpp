// Cuts the lines into pieces of equal weight. Lines that cover a fraction of them must come near at
// least that fraction of the pieces, so an order statistic of the pieces bounds a trimmed support.
#include "kernel/cluster/support_ranges.h"

#include "kernel/base/margins.h"
#include "kernel/base/vectors.h"
#include "kernel/curve/stretch.h"

namespace frechet {
namespace {

constexpr int kPieces = 40;

// Each axis gives two opposite directions. They are evenly spread: in the plane as in an octagon,
// and in space as in an icosahedron, so that several lie flat anywhere on the globe. None is longer
// than 1, so a projection stretches no distance.
template <int Dim>
constexpr int kAxisCount = KeyBounds<Dim>::kCount / 2;

template <int Dim>
constexpr std::array<Point<Dim>, kAxisCount<Dim>> axes() {
  if constexpr (Dim == 2) {
    constexpr double kDiagonal = 0.7071;
    return {{{1, 0}, {0, 1}, {kDiagonal, kDiagonal}, {kDiagonal, -kDiagonal}}};
  } else {
    constexpr double kShort = 0.5257;
    constexpr double kLong = 0.8506;
    return {{{0, kShort, kLong},
             {0, -kShort, kLong},
             {kShort, kLong, 0},
             {-kShort, kLong, 0},
             {kLong, 0, kShort},
             {kLong, 0, -kShort}}};
  }
}

template <int Dim>
Point<kAxisCount<Dim>> projected(const Point<Dim>& point) {
  constexpr auto kAxes = axes<Dim>();
  Point<kAxisCount<Dim>> result;
  for (int axis = 0; axis < kAxisCount<Dim>; ++axis) result[axis] = dot(kAxes[axis], point);
  return result;
}

// Returns a box around the projections of each piece. Together, they hold all of the lines. A gap
// may enlarge a box, which only weakens the bound. If the lines weigh nothing, each holds all.
template <int Dim>
std::vector<Box<kAxisCount<Dim>>> projected_pieces(const Curve<Dim>& curve,
                                                   const Weights<Dim>& weights) {
  using Extent = Box<kAxisCount<Dim>>;
  std::vector<Extent> pieces;
  pieces.reserve(kPieces);
  const auto next_cut = [&] {
    const auto cuts = static_cast<double>(pieces.size() + 1);
    return cuts < kPieces ? weights.total() * cuts / kPieces : kInfinity;
  };
  auto from = projected<Dim>(curve.front());
  Extent piece = Extent::around(from);
  double passed = 0;
  double cut = next_cut();
  for (const auto& knot : weights.knots()) {
    const auto to = projected<Dim>(point_at(curve, knot.at));
    for (; cut < knot.weight; cut = next_cut()) {
      const Extent end =
          Extent::around(interpolate(from, to, (cut - passed) / (knot.weight - passed)));
      piece.extend(end);
      pieces.push_back(std::exchange(piece, end));
    }
    piece.extend(Extent::around(to));
    from = to;
    passed = knot.weight;
    poll_interrupt(2);
  }
  pieces.resize(kPieces, piece);
  return pieces;
}

}  // namespace

template <int Dim>
KeyBounds<Dim> support_ranges(const Lines<Dim>& lines, const Weights<Dim>& weights,
                              double fraction) {
  const auto pieces = projected_pieces(lines.curve(), weights);
  const int needed =
      std::max(static_cast<int>(std::ceil((fraction - kCoverageFilterMargin) * kPieces)), 1);
  const double distance = std::min(weights.distance(), kMaxDistance);
  // Half of this covers the tolerance of the search for shared paths. The other half is 48
  // roundings of the magnitude at least, and a placed and projected point is off by fewer.
  const double rounding =
      (lines.curve().box().magnitude() + distance) * kSharingFilterMargin + kSharingFilterUnderflow;

  KeyBounds<Dim> ranges;
  ranges.row_kinds = kCurves;
  for (int direction = 0; direction < ranges.kCount; ++direction) {
    const int axis = direction / 2;
    const bool against = direction % 2 == 1;
    std::array<double, kPieces> least;
    double support = -kInfinity;
    for (int k = 0; k < kPieces; ++k) {
      least[k] = against ? -pieces[k].high[axis] : pieces[k].low[axis];
      support = std::max(support, against ? -pieces[k].low[axis] : pieces[k].high[axis]);
    }
    std::nth_element(least.begin(), least.begin() + needed - 1, least.end());
    ranges.low[direction] = float_below(least[needed - 1] - rounding);
    ranges.high[direction] = float_above(support + distance + rounding);
  }
  return ranges;
}

template KeyBounds<2> support_ranges(const Lines<2>&, const Weights<2>&, double);
template KeyBounds<3> support_ranges(const Lines<3>&, const Weights<3>&, double);

}  // namespace frechet

// Preparing a curve: validation and the box tree.
#include "kernel/curve/curve.h"

#include <gtest/gtest.h>

#include "unit/property.h"

namespace frechet::test {
namespace {

template <int Dim>
void expect_bad_coordinates_found(int size) {
  std::vector<Point<Dim>> points(size);
  for (int k = 0; k < size; ++k) points[k].fill(k % 3 == 0 ? kMaxCoordinate : -kMaxCoordinate);
  ASSERT_TRUE(Curve<Dim>(points.data(), size).valid()) << size;
  for (int index = 0; index < size * Dim; ++index) {
    double& coordinate = points[index / Dim][index % Dim];
    for (const double bad : {std::nan(""), kInfinity, -kInfinity, DBL_MAX, next_up(kMaxCoordinate),
                             next_down(-kMaxCoordinate)}) {
      const double good = std::exchange(coordinate, bad);
      ASSERT_FALSE(Curve<Dim>(points.data(), size).valid())
          << bad << " as coordinate " << index << " of " << size << " vertices in " << Dim << "D";
      coordinate = good;
    }
  }
}

TEST(Curve, ABadCoordinateAnywhereIsFound) {
  for (int size = 1; size <= 75; ++size) {
    expect_bad_coordinates_found<2>(size);
    expect_bad_coordinates_found<3>(size);
  }
  for (const int size : {512, 513, 514}) {
    expect_bad_coordinates_found<2>(size);
    expect_bad_coordinates_found<3>(size);
  }
}

template <int Dim>
bool is_box_of(const Box<Dim>& box, const Curve<Dim>& curve, int from, int to) {
  for (int d = 0; d < Dim; ++d) {
    const auto [low, high] = std::minmax_element(
        &curve[from], &curve[to] + 1, [d](const auto& p, const auto& q) { return p[d] < q[d]; });
    if (box.low[d] != (*low)[d] || box.high[d] != (*high)[d]) return false;
  }
  return true;
}

TEST(Curve, EveryBoxIsTight) {
  for_all_pairs({300, 300, 200}, [](const auto& pair, Choices&) {
    const auto& curve = pair.a;
    REQUIRE(curve.valid() && is_box_of(curve.box(), curve, 0, curve.last()));
    for (int level = 0; level < curve.levels(); ++level) {
      const int span = 1 << level_bits(level);
      for (int from = 0; from < curve.last(); from += span) {
        REQUIRE(is_box_of(curve.node_box(level, from / span), curve, from,
                          std::min(from + span, curve.last())),
                level, from);
      }
    }
    REQUIRE(curve.last() <= kFanout << level_bits(curve.levels() - 1));
    for (int d = 0; d < pair.kDim; ++d) {
      REQUIRE(curve[curve.extreme_vertex(d, BoxSide::kLow)][d] == curve.box().low[d], d);
      REQUIRE(curve[curve.extreme_vertex(d, BoxSide::kHigh)][d] == curve.box().high[d], d);
    }
  });
}

TEST(Curve, KeepsItsVerticesWhenReversedAndMoved) {
  for_all_pairs({300, 50, 0}, [](const auto& pair, Choices&) {
    auto temporary = pair.a.reversed();
    const auto backwards = std::move(temporary);
    REQUIRE(backwards.size() == static_cast<int>(pair.lines.a.size()));
    REQUIRE(backwards.last() == std::max(backwards.size() - 1, 1));
    for (int k = 0; k < backwards.size(); ++k) {
      REQUIRE(vertex_of(backwards[k]) == pair.lines.a.rbegin()[k], k);
      REQUIRE(backwards.at(k) == backwards[k], k);
    }
    REQUIRE(backwards.back() == pair.a.front());
  });
}

TEST(Geometry, FloatsAroundADoubleAreTheNearest) {
  for_all(3000, [](Choices& choices) {
    const double mantissa = choices.pick({1.0, -1.0, 2 - 0x1p-23, choices.real(-2, 2)});
    const int exponent = choices.pick({127, 128, -149, -150, choices.between(-1074, 199)});
    const double x = nudged(std::ldexp(mantissa, exponent), choices.between(-1, 1));
    REQUIRE(float_below(x) <= x && std::nextafter(float_below(x), HUGE_VALF) > x, x);
    REQUIRE(float_above(x) >= x && std::nextafter(float_above(x), -HUGE_VALF) < x, x);
  });
}

}  // namespace
}  // namespace frechet::test

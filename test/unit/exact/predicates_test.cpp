// Each predicate against the judge, whichever of its stages answers.
#include "kernel/exact/predicates.h"

#include <gtest/gtest.h>

#include "kernel/exact/bounded.h"
#include "kernel/exact/critical_values.h"
#include "kernel/exact/number.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

// Counts the calls answered in doubles, in long double and exactly.
class StageCounter {
 public:
  template <class Call>
  auto operator()(const Call& call) {
    const FallbackCounts before = fallback_counts;
    const auto answer = call();
    if (fallback_counts.exact != before.exact) {
      ++exact_;
    } else {
      ++(fallback_counts.long_double != before.long_double ? long_double_ : doubles_);
    }
    return answer;
  }

  void expect_all_reached() const {
    EXPECT_GT(doubles_, 0);
    EXPECT_GT(exact_, 0);
    using Wide = std::numeric_limits<long double>;
    EXPECT_EQ(long_double_ > 0, Wide::is_iec559 && Wide::digits > 53);
  }

 private:
  int doubles_ = 0;
  int long_double_ = 0;
  int exact_ = 0;
};

// A segment, and the centres of two discs.
PolylinePair segment_and_centers(Choices& choices, int dimensions, Length length) {
  const PolylinePair pair = any_pair(choices, dimensions, length);
  const auto two_of = [&](const Polyline& line) {
    return Polyline{line[choices.below(line.size())], line[choices.below(line.size())]};
  };
  return {two_of(pair.a), two_of(pair.b)};
}

// From the tie itself out past where doubles become certain.
std::vector<double> radii_around(Choices& choices, double tie) {
  return {tie, std::max(next_down(tie), 0.0), std::max(nudged(tie, choices.between(-40, 40)), 0.0),
          tie * choices.real(0.5, 3)};
}

TEST(Predicates, PointsWithin) {
  StageCounter stages;
  const auto property = [&](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    const CurvePair<kDim> points({{pair.lines.a[0]}, {pair.lines.b[0]}});
    const double tie = points.confirmed_distance();
    for (const double radius : radii_around(choices, tie)) {
      const bool answer = stages(
          [&] { return Predicates<kDim>::points_within(pair.a[0], pair.b[0], Radius(radius)); });
      REQUIRE(answer == (radius >= tie), radius);
    }
  };
  for_all_pairs({3000, 0, 0}, property, segment_and_centers);
  stages.expect_all_reached();
}

TEST(Predicates, DiscCutsSegment) {
  StageCounter stages;
  const auto property = [&](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    const Polyline& segment = pair.lines.a;
    const Polyline center = {pair.lines.b[0]};
    const double tie = CurvePair<kDim>({segment, center}).confirmed_subcurve_distance();
    for (const double radius : radii_around(choices, tie)) {
      if (naive::within({segment[0]}, center, radius) ||
          naive::within({segment[1]}, center, radius)) {
        continue;
      }
      const bool answer = stages([&] {
        return Predicates<kDim>::disc_cuts_segment(pair.b[0], pair.a[0], pair.a[1], Radius(radius));
      });
      REQUIRE(answer == (radius >= tie), radius);
    }
  };
  for_all_pairs({4000, 0, 0}, property, segment_and_centers);
  stages.expect_all_reached();
}

// Calls check(line) at radii for which both discs meet the line, around the least one at which the
// segment passes them in order: there a disc is tangent, or two roots coincide.
template <int Dim, class Check>
void for_critical_lines(const CurvePair<Dim>& pair, Choices& choices, const Check& check) {
  const auto& [segment, centers] = pair.lines;
  if (segment[0] == segment[1]) return;
  for (const double radius : radii_around(choices, subcurve_distance(pair.a, pair.b))) {
    const naive::Line line = {segment[0], segment[1], radius};
    if (line.meets(centers[0]) && line.meets(centers[1])) check(line);
  }
}

TEST(Predicates, CompareRoots) {
  StageCounter stages;
  const auto property = [&](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    for_critical_lines(pair, choices, [&](const naive::Line& line) {
      for (const int first : {-1, 1}) {
        for (const int second : {-1, 1}) {
          const int answer = stages([&] {
            return Predicates<kDim>::compare_roots(pair.a[0], pair.a[1], pair.b[0], Root(first),
                                                   pair.b[1], Root(second), line.radius);
          });
          REQUIRE(answer == line.compare(pair.lines.b[0], first, pair.lines.b[1], second),
                  line.radius, first, second, answer);
        }
      }
    });
  };
  for_all_pairs({4000, 0, 0}, property, segment_and_centers);
  stages.expect_all_reached();
}

// The discriminant is exactly 0, and rounding in the rest of a root must not decide the order.
TEST(Predicates, TheRootsOfATangentCoincide) {
  for_all(2000, [](Choices& choices) {
    const auto any_point = [&] {
      return Point<3>{choices.real(-1, 1), choices.real(-1, 1), choices.real(-1, 1)};
    };
    const Point<3> start = any_point();
    const Point<3> end = any_point();
    REQUIRE(start == end || Predicates<3>::compare_roots(start, end, end, Root::kEntry, end,
                                                         Root::kExit, 0) == 0,
            start[0], start[1], start[2], end[0], end[1], end[2]);
  });
}

TEST(Predicates, AnEstimatedRootIsWithinItsError) {
  const auto property = [&](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    for_critical_lines(pair, choices, [&](const naive::Line& line) {
      for (const int side : {-1, 1}) {
        const auto [value, error] = Predicates<kDim>::estimate_root(pair.a[0], pair.a[1], pair.b[0],
                                                                    Root(side), line.radius);
        const Vertex& center = pair.lines.b[0];
        REQUIRE(value >= 0 && value <= 1 && error >= 0, line.radius, value, error);
        REQUIRE(value - error <= 0 || line.compare(center, side, value - error) >= 0, line.radius,
                side, value, error);
        REQUIRE(value + error >= 1 || line.compare(center, side, value + error) <= 0, line.radius,
                side, value, error);
      }
    });
  };
  for_all_pairs({3000, 0, 0}, property, segment_and_centers);
}

// Random points, at a size where squares may overflow or underflow.
PolylinePair scaled_segment_and_centers(Choices& choices, int dimensions, Length /*length*/) {
  const int exponent = choices.pick({0, 190, -600, -900});
  SeededChoices noise(choices);
  PolylinePair pair = {Polyline(2), Polyline(2)};
  for (Polyline* line : {&pair.a, &pair.b}) {
    for (Vertex& vertex : *line) {
      for (int d = 0; d < dimensions; ++d) vertex[d] = std::ldexp(noise.real(-1, 1), exponent);
    }
  }
  return pair;
}

TEST(Twofold, CriticalValuesAndRootsAreRightToTheLastBit) {
  const auto property = [&](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    using Values = CriticalValues<kDim>;
    const auto& [lines, a, b] = pair;
    REQUIRE(Values::between_points(a[0], b[0]) ==
            CurvePair<kDim>({{lines.a[0]}, {lines.b[0]}}).confirmed_distance());
    const double first = Values::to_segment(b[0], a[0], a[1]);
    REQUIRE(first == CurvePair<kDim>({lines.a, {lines.b[0]}}).confirmed_subcurve_distance());
    const double both = pair.confirmed_subcurve_distance();
    REQUIRE(both == std::max(first, Values::to_segment(b[1], a[0], a[1])) ||
                both == Values::on_bisector(b[0], b[1], a[0], a[1]),
            both);

    const naive::Line line = {lines.a[0], lines.a[1], first * choices.real(1, 2)};
    for (const int side : {-1, 1}) {
      const double at = Predicates<kDim>::root_fraction(a[0], a[1], b[0], Root(side), line.radius);
      // At a tangent, half of the hundred bits are lost.
      const double error = line.radius < first * 1.001 ? 1e-14 : at * 0x1p-52 + 1e-25;
      REQUIRE(at == 0 || line.compare(lines.b[0], side, at - error) >= 0, line.radius, side, at);
      REQUIRE(at == 1 || line.compare(lines.b[0], side, at + error) <= 0, line.radius, side, at);
    }
  };
  for_all_pairs({500, 0, 0}, property, scaled_segment_and_centers);
}

// Random formulas of degree 4, as in the predicates, whose terms cancel or underflow.
TEST(Bounded, TheTrueValueIsWithinTheError) {
  for_all(5000, [](Choices& choices) {
    const int exponent = choices.pick({0, 190, -260, -270, -530, -1070});
    const double base = choices.real(-1, 1);
    Bounded<double> approximate;
    Exact exact;
    for (int term = choices.between(1, 3); term > 0; --term) {
      Bounded<double> approximate_product(1);
      Exact exact_product(1);
      for (int factor = choices.between(1, 4); factor > 0; --factor) {
        const double x = std::ldexp(base, exponent);
        const double y = std::ldexp(choices.real(-1, 1), exponent - choices.pick({0, 3, 60}));
        approximate_product = approximate_product * (Bounded<double>(x) - Bounded<double>(y));
        exact_product = exact_product * (Exact(x) - Exact(y));
      }
      approximate = approximate + approximate_product;
      exact = exact + exact_product;
    }
    const auto low = [](const Bounded<double>& x) { return Exact(x.value) - Exact(x.error); };
    const auto high = [](const Bounded<double>& x) { return Exact(x.value) + Exact(x.error); };
    REQUIRE((exact - low(approximate)).sign() >= 0 && (high(approximate) - exact).sign() >= 0,
            approximate.value, approximate.error);
    REQUIRE(approximate.certain_sign() == 0 || approximate.certain_sign() == exact.sign());
    if (exact.sign() < 0) return;
    const Bounded<double> root = square_root(approximate);
    REQUIRE(sign_with_root(low(root), -1, exact) <= 0 && sign_with_root(high(root), -1, exact) >= 0,
            root.value, root.error);
  });
}

TEST(Exact, SignsOfSumsOfRoots) {
  for (int x = -8; x <= 8; ++x) {
    for (int r1 = 0; r1 <= 18; ++r1) {
      for (int r2 = 0; r2 <= 18; ++r2) {
        for (int signs = 0; signs < 9; ++signs) {
          const int s1 = signs / 3 - 1;
          const int s2 = signs % 3 - 1;
          // Such small sums are either zero or far from it.
          const double sum = x + s1 * std::sqrt(r1) + s2 * std::sqrt(r2);
          ASSERT_EQ(sign_with_roots(Exact(x), s1, Exact(r1), s2, Exact(r2)),
                    (sum > 1e-9) - (sum < -1e-9))
              << x << " + " << s1 << " sqrt " << r1 << " + " << s2 << " sqrt " << r2;
        }
      }
    }
  }
}

}  // namespace
}  // namespace frechet::test

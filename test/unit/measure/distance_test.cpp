// Laws that the distances obey. decider_test.cpp has the judge confirm their values.
#include <gtest/gtest.h>

#include "kernel/base/double_search.h"
#include "kernel/exact/predicates.h"
#include "kernel/measure/dead_ends.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

template <class Change>
PolylinePair changed(PolylinePair pair, const Change& change) {
  for (Polyline* line : {&pair.a, &pair.b}) {
    for (Vertex& vertex : *line) vertex = change(vertex);
  }
  return pair;
}

TEST(Distance, IsTheSmallestPassingDouble) {
  for_all_pairs({2000, 400, 80}, [](const auto& pair, Choices&) {
    const double whole = distance(pair.a, pair.b);
    REQUIRE(within(pair.a, pair.b, whole), whole);
    REQUIRE(whole == 0 || !within(pair.a, pair.b, next_down(whole)), whole);
    const double part = subcurve_distance(pair.a, pair.b);
    REQUIRE(contains(pair.a, pair.b, part), part);
    REQUIRE(part == 0 || !contains(pair.a, pair.b, next_down(part)), part);
    REQUIRE(part <= whole, part, whole);
  });
}

TEST(Distance, IsUnchangedBySwappingReversingAndMirroring) {
  for_all_pairs({600, 100, 20}, [](const auto& pair, Choices&) {
    const double whole = distance(pair.a, pair.b);
    const double part = subcurve_distance(pair.a, pair.b);
    const auto mirror = [](const Vertex& v) { return Vertex{-v[1], v[0], -v[2]}; };
    const std::decay_t<decltype(pair)> mirrored(changed(pair.lines, mirror));
    REQUIRE(distance(pair.b, pair.a) == whole, whole);
    REQUIRE(distance(pair.a.reversed(), pair.b.reversed()) == whole, whole);
    REQUIRE(distance(mirrored.a, mirrored.b) == whole, whole);
    REQUIRE(subcurve_distance(pair.a.reversed(), pair.b.reversed()) == part, part);
    REQUIRE(subcurve_distance(mirrored.a, mirrored.b) == part, part);
  });
}

TEST(Distance, ScalesExactlyByPowersOfTwo) {
  const auto property = [](const auto& pair, Choices& choices) {
    const double scale = std::ldexp(1, choices.between(-900, 180));
    const std::decay_t<decltype(pair)> scaled(changed(pair.lines, [&](const Vertex& v) {
      return Vertex{v[0] * scale, v[1] * scale, v[2] * scale};
    }));
    REQUIRE(distance(scaled.a, scaled.b) == distance(pair.a, pair.b) * scale, scale);
  };
  for_all_pairs({400, 20, 0}, property, plain_pair);
}

TEST(Distance, OfAPlaneCurveIsTheSameIn3D) {
  for_all_pairs({400, 80, 10}, [](const auto& pair, Choices&) {
    const CurvePair<2> plane(pair.lines);
    const auto lift = [](const Vertex& v) { return Vertex{v[0], 1e9, v[1]}; };
    const CurvePair<3> raised(changed(pair.lines, lift));
    REQUIRE(distance(plane.a, plane.b) == distance(raised.a, raised.b));
    REQUIRE(distance(plane.a, plane.b) <= distance(pair.a, pair.b));
  });
}

TEST(Distance, IsZeroForTheSameCurveAndForItsParts) {
  for_all_pairs({500, 200, 20}, [](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    Polyline paused = pair.lines.a;
    const int from = choices.below(pair.a.size());
    const int to = choices.between(from, pair.a.size() - 1);
    const Polyline part(paused.begin() + from, paused.begin() + to + 1);
    paused.insert(paused.begin() + from, part.front());
    REQUIRE(distance(pair.a, pair.a) == 0);
    REQUIRE(distance(pair.a, curve_of<kDim>(paused)) == 0, from);
    REQUIRE(subcurve_distance(pair.a, curve_of<kDim>(part)) == 0, from, to);
  });
}

TEST(Distance, UndirectedIsTheBetterDirection) {
  for_all_pairs({600, 15, 0}, [](const auto& original, Choices& choices) {
    using Pair = std::decay_t<decltype(original)>;
    const Pair opposite({original.lines.a, reversed(original.lines.b)});
    const double best = std::min(original.confirmed_distance(), opposite.confirmed_distance());
    for (const Pair* pair : {&original, &opposite}) {
      REQUIRE(distance_undirected(pair->a, pair->b) == best, best);
      REQUIRE(distance_undirected(pair->b, pair->a) == best, best);
      for (const double delta : distances_around(choices, pair->lines, best)) {
        REQUIRE(within_undirected(pair->a, pair->b, delta) == (delta >= best), delta, best);
        REQUIRE(within_undirected(pair->b, pair->a, delta) == (delta >= best), delta, best);
      }
    }
  });
}

TEST(DoubleSearch, FindsTheThresholdFromAnyGuess) {
  for_all(3000, [](Choices& choices) {
    const auto any = [&] {
      return choices.pick(
          {0.0, DBL_TRUE_MIN, kMaxDistance, std::ldexp(1.3, choices.between(-1074, 200))});
    };
    const double threshold = any();
    const double guess = choices.one_in(2) ? any() : nudged(threshold, choices.between(-3, 3));
    int tests = 0;
    const double found = smallest_passing(guess, [&](double value) {
      ++tests;
      return value >= threshold;
    });
    REQUIRE(found == threshold, found, threshold, guess);
    REQUIRE(tests <= (guess == threshold ? 2 : 130), tests, threshold, guess);
  });
}

// Each failed decision here falls back to long double, so the count of those bounds the decisions.
TEST(Distance, ClimbsQuicklyFromALowerBoundFarBelowTheAnswer) {
  const Curve<2> straight = curve_of({{0, 1e-200}, {10, 0}});
  const Curve<2> backtracking = curve_of({{0, 0}, {8, 0}, {2, 0}, {10, 0}});
  const int64_t before = fallback_counts.long_double;
  EXPECT_EQ(distance(straight, backtracking), next_up(3));
  EXPECT_LT(fallback_counts.long_double - before, 200);
}

// The second curve's vertices are 1, 3 and 5 from the first curve.
TEST(DeadEnds, FindTheObstacleThatMattersAmongManyThatDoNot) {
  const Curve<2> a = curve_of({{0, 0}, {10, 0}});
  const Curve<2> b = curve_of({{0, 1}, {5, 3}, {10, 5}});
  DeadEnds<2> dead_ends(a, b, PushAxes::kAsGiven);
  const auto scan = [&](int vertex, int times) {
    for (int k = 0; k < times; ++k) dead_ends.line_scanned(0, vertex, 0, 1, {});
  };
  for (const int earlier : {0, 100'000}) {
    dead_ends.clear();
    scan(2, earlier);
    scan(1, 1);
    scan(0, 10'000);
    EXPECT_EQ(dead_ends.guess(2, 6).distance, 3) << earlier;
    EXPECT_EQ(dead_ends.guess(2, 3).distance, kInfinity) << earlier;
  }
}

}  // namespace
}  // namespace frechet::test

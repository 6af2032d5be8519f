// Closed curves, and what the index says of them.
#include <gtest/gtest.h>

#include <set>

#include "kernel/index/ring_query.h"
#include "support/rings.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

PolylinePair any_rings(Choices& choices, int dimensions, Length length) {
  return rings_of(any_pair(choices, dimensions, length), choices);
}

double closed_distance_of(const Polyline& a, const Polyline& b, bool directed = true) {
  return distance_closed(curve_of(ring_of(a)), curve_of(ring_of(b)), ways_round(directed));
}

TEST(Closed, KnownAnswers) {
  const Polyline square = {{0, 0}, {20, 0}, {20, 20}, {0, 20}};
  EXPECT_EQ(closed_distance_of(square, ring_of(square, 2)), 0);
  EXPECT_EQ(closed_distance_of(square, reversed(square)), 20);
  EXPECT_EQ(closed_distance_of(square, reversed(square), false), 0);
  EXPECT_EQ(closed_distance_of(square, {{-10, -20}}), 50);
  // Neither ring has a vertex where the other starts.
  EXPECT_EQ(closed_distance_of({{5, 0}, {20, 0}, {20, 20}, {0, 20}, {0, 0}},
                               {{20, 7}, {20, 20}, {0, 20}, {0, 0}, {20, 0}}),
            0);
  // A step back by 6 across the start of the ring.
  EXPECT_EQ(
      closed_distance_of(square, {{10, 0}, {7, 0}, {20, 0}, {20, 20}, {0, 20}, {0, 0}, {13, 0}}),
      3);
}

// The open curve fits into two laps, but only by ending beyond where it started, or short of it.
TEST(Closed, EachWalkerGoesRoundExactlyOnce) {
  const Polyline once = {{0, 0}, {10, 0}};
  const Polyline twice = {{0, 0}, {10, 0}, {0, 0}, {10, 0}};
  EXPECT_EQ(closed_distance_of(once, twice), 5);
  EXPECT_EQ(closed_distance_of({{0, 0}, {2, 0}, {4, 0}, {6, 0}, {8, 0}, {10, 0}}, twice), 5);
}

TEST(Closed, AgreesWithTheJudge) {
  for_all_pairs(
      {1000, 8, 0}, [](const auto& rings, Choices& choices) { check_closed(rings, choices); },
      any_rings);
}

TEST(Closed, DependsOnNeitherStartNorOrder) {
  const auto property = [](const auto& rings, Choices& choices) {
    const double least = distance_closed(rings.a, rings.b, WaysRound::kSame);
    const std::decay_t<decltype(rings)> moved(
        {ring_of(rings.lines.a, choices), ring_of(rings.lines.b, choices)});
    REQUIRE(distance_closed(moved.b, moved.a, WaysRound::kSame) == least, least);
    REQUIRE(within_closed(moved.a.reversed(), rings.b.reversed(), least, WaysRound::kSame), least);
    REQUIRE(least == 0 || !within_closed(rings.a, moved.b, next_down(least), WaysRound::kSame),
            least);
    REQUIRE(least <= distance(moved.a, moved.b), least);
    REQUIRE(distance_closed(rings.a, moved.a, WaysRound::kSame) == 0);
    REQUIRE(distance_closed(rings.a, rings.b, WaysRound::kEither) ==
                std::min(least, distance_closed(moved.a, moved.b.reversed(), WaysRound::kSame)),
            least);
  };
  for_all_pairs({400, 200, 30}, property, any_rings);
}

// Each offset of the laps has a distance of its own, so the search goes through several windows.
TEST(Closed, FindsTheBestOffsetOfLaps) {
  for_all(150, [](Choices& choices) {
    SeededChoices noise(choices);
    const int laps = choices.between(2, 30);
    const auto recorded = [&](int per_lap) {
      Polyline line;
      for (int k = 0; k < laps * per_lap; ++k) {
        const double angle = 2 * M_PI * k / per_lap;
        line.push_back(
            {10 * std::cos(angle) + noise.real(-2, 2), 10 * std::sin(angle) + noise.real(-2, 2)});
      }
      return curve_of(ring_of(line, choices));
    };
    const Curve<2> a = recorded(choices.between(5, 20));
    const Curve<2> b = recorded(choices.between(5, 20));
    const double least = distance_closed(a, b, WaysRound::kSame);
    REQUIRE(within_closed(a, b, least, WaysRound::kSame) &&
                !within_closed(a, b, next_down(least), WaysRound::kSame),
            least);
  });
}

// The row is left open, as its key is made before anyone asks to close it.
TEST(RingQuery, NeverContradictsTheExactAnswer) {
  std::set<Candidacy> seen;
  const auto property = [&](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    const Curve<kDim> row = curve_of<kDim>(ring_of(pair.lines.a));
    const Curve<kDim> ring = curve_of<kDim>(rings_of(pair.lines, choices).b);
    const bool polygon = choices.one_in(2);
    const bool directed = !choices.one_in(4);
    const double exact = distance_closed(row, ring, ways_round(directed && !polygon));
    const std::string leaf =
        IndexKey<kDim>::encode(polygon ? row : pair.a, 0, polygon ? kPolygons : kCurves);
    KeyBounds<kDim> both = IndexKey<kDim>(leaf).bounds();
    both.extend(IndexKey<kDim>(IndexKey<kDim>::encode(pair.b, 0)).bounds());
    RingQuery<kDim> query(ring, directed);
    REQUIRE(query.test(IndexKey<kDim>(both.encode()), exact, exact) == Candidacy::kMaybe, exact);
    for (const double delta : distances_around(choices, pair.lines, exact)) {
      const Candidacy answer = query.test(IndexKey<kDim>(leaf), delta, delta);
      REQUIRE(answer != (delta >= exact ? Candidacy::kNo : Candidacy::kYes), delta, exact, polygon,
              directed);
      seen.insert(answer);
    }
  };
  for_all_pairs({800, 150, 30}, property);
  EXPECT_EQ(seen.size(), 3U);
}

}  // namespace
}  // namespace frechet::test

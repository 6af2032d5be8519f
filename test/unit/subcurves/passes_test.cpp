// The passes of a track along a route.
#include "kernel/subcurves/passes.h"

#include <gtest/gtest.h>

#include "unit/locations.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

std::vector<Stretch> passes_of(const Polyline& track, const Polyline& route, double distance) {
  return find_passes(curve_of(track), curve_of(route), distance);
}

// The first and the last position of each pass.
void expect_positions(const std::vector<Stretch>& passes, const std::vector<double>& expected) {
  ASSERT_EQ(2 * passes.size(), expected.size());
  for (size_t k = 0; k < passes.size(); ++k) {
    EXPECT_NEAR(passes[k].from.position(), expected[2 * k], 1e-9) << k;
    EXPECT_NEAR(passes[k].to.position(), expected[2 * k + 1], 1e-9) << k;
  }
}

const Polyline kSquare = {{0, 0}, {100, 0}, {100, 100}, {0, 100}, {0, 0}};

Polyline laps_of_square(int count) {
  Polyline track = {kSquare[0]};
  for (int lap = 0; lap < count; ++lap)
    track.insert(track.end(), kSquare.begin() + 1, kSquare.end());
  return track;
}

TEST(Passes, AreOrderedMatchesAndExistExactlyIfContained) {
  for_all_pairs({1500, 120, 8}, [](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    const double critical = subcurve_distance(pair.a, pair.b);
    std::vector<double> deltas = distances_around(choices, pair.lines, critical);
    deltas.push_back(kInfinity);
    for (const double delta : deltas) {
      const std::vector<Stretch> passes = find_passes(pair.a, pair.b, delta);
      REQUIRE(passes.empty() == (delta < critical), delta, critical);
      Location previous;
      for (const Stretch& pass : passes) {
        REQUIRE(lies_on(pair.lines.a, pass.from) && lies_on(pair.lines.a, pass.to), delta);
        REQUIRE(!(pass.from < previous) && !(pass.to < pass.from), delta);
        const double found = distance(curve_of<kDim>(part_of(pair.lines.a, pass)), pair.b);
        REQUIRE(found <= delta + rounding_of(pair.magnitude()), delta, found, pass.from.position(),
                pass.to.position());
        previous = pass.to;
      }
    }
  });
}

TEST(Passes, StartAndEndNearestToTheRoutesEnds) {
  expect_positions(passes_of(kSquare, {{20, 3}, {70, -3}}, 10), {0.2, 0.7});
  expect_positions(passes_of(kSquare, {{50, 1}, {101, 0}, {99, 25}}, 10), {0.5, 1.25});
}

TEST(Passes, NeverGoAgainstTheRoute) {
  EXPECT_TRUE(passes_of(kSquare, {{70, 0}, {20, 0}}, 10).empty());
  expect_positions(passes_of({{0, 0}, {100, 0}, {0, 0}}, {{70, 0}, {20, 0}}, 10), {1.3, 1.8});
}

TEST(Passes, TenLapsGiveTen) {
  std::vector<double> whole_laps;
  std::vector<double> straights;
  for (int lap = 0; lap < 10; ++lap) {
    whole_laps.insert(whole_laps.end(), {4.0 * lap, 4.0 * lap + 4});
    straights.insert(straights.end(), {4 * lap + 0.25, 4 * lap + 0.75});
  }
  for (const double distance : {0.0, 1.0, 10.0}) {
    expect_positions(passes_of(laps_of_square(10), kSquare, distance), whole_laps);
    expect_positions(passes_of(laps_of_square(10), {{25, 0}, {75, 0}}, distance), straights);
  }
}

TEST(Passes, TenNoisyLapsWithPausesGiveTen) {
  for_all(60, [](Choices& choices) {
    const bool whole_lap = choices.one_in(2);
    SeededChoices bulk(choices);
    Polyline track;
    // Stands still, with jitter, at about every tenth vertex.
    for (const Vertex& vertex : recording(bulk, 2, laps_of_square(10), 1500, 1)) {
      for (int left = bulk.one_in(10) ? 20 : 1; left > 0; --left) {
        track.push_back({vertex[0] + bulk.real(-1, 1), vertex[1] + bulk.real(-1, 1)});
      }
    }
    const Polyline route = whole_lap ? kSquare : Polyline{{50, 0}, {100, 0}, {100, 50}};
    const size_t count = passes_of(track, route, 10).size();
    REQUIRE(count == 10, whole_lap, count);
  });
}

TEST(Passes, APauseAtTheRimDoesNotRepeatAPass) {
  // Jitter carries the track in and out of the discs around both ends of the route.
  const Polyline track = {{0, 0},  {11, 0}, {9, 0},  {11, 0}, {9, 0},  {50, 0},
                          {71, 0}, {69, 0}, {71, 0}, {69, 0}, {100, 0}};
  EXPECT_EQ(passes_of(track, {{20, 0}, {80, 0}}, 10).size(), 1U);
}

TEST(Passes, ARouteShorterThanTheDistanceIsPassedOnceAVisit) {
  expect_positions(passes_of(laps_of_square(2), {{50, 1}}, 10), {0.5, 0.5, 4.5, 4.5});
  expect_positions(passes_of(laps_of_square(2), {{50, 1}, {52, 1}}, 10), {0.5, 0.52, 4.5, 4.52});
}

TEST(Passes, OfATrackOfOneVertex) {
  expect_positions(passes_of({{0, 0}}, {{3, 4}, {0, 1}}, 5), {0, 0});
  EXPECT_TRUE(passes_of({{0, 0}}, {{3, 4}, {0, 1}}, next_down(5)).empty());
}

}  // namespace
}  // namespace frechet::test

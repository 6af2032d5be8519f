// Placing points along lines: against brute force, on ties, and the work on hard inputs.
#include <gtest/gtest.h>

#include <cmath>

#include "kernel/base/interrupt.h"
#include "kernel/curve/stretch.h"
#include "support/placing.h"
#include "unit/heap.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

using Points = std::vector<Point<2>>;

std::vector<std::optional<Location>> places_on(const Points& line, const Points& points,
                                               double distance, Side side = Side::kBoth) {
  const Curve<2> curve(line);
  return locate<2>(Lines<2>(curve), points, distance, side);
}

TEST(Locate, KeepsItsPromises) {
  for_all_pairs({1500, 200, 20}, [](const auto& pair, Choices& choices) {
    check_placing<std::decay_t<decltype(pair)>::kDim>(placing_case(choices, pair.lines));
  });
}

// Noisy fixes on a route that comes back along itself, where many are out of order.
TEST(Locate, UsuallyFindsTheLeastCost) {
  constexpr int kCases = 400;
  int least = 0;
  for (int seed = 0; seed < kCases; ++seed) {
    SeededChoices choices(seed);
    Polyline line = route(choices, 2, choices.between(2, 20));
    const Polyline back = recording(choices, 2, reversed(line), choices.between(2, 20), 0.05);
    line.insert(line.end(), back.begin(), back.end());
    const double noise = choices.pick({0.05, 0.3, 1.0});
    const PlacingCase given = {{line},
                               recording(choices, 2, line, choices.between(1, 30), noise),
                               choices.pick({noise, 3 * noise, kInfinity}),
                               choices.pick({Side::kBoth, Side::kRight})};
    least += check_placing<2>(given) < 1.001 ? 1 : 0;
  }
  EXPECT_GE(least, 0.98 * kCases);
}

// The way back is cut into other nodes than the way out, and rounds differently.
TEST(Locate, TakesTheEarlierOfEqualPlacesUnlessTheSideDecides) {
  for_all(200, [](Choices& choices) {
    const int segments = choices.between(1, 700);
    const double angle = choices.real(0, 6);
    const auto at = [&](double ahead, double left) {
      return Point<2>{500 + ahead * std::cos(angle) - left * std::sin(angle),
                      900 + ahead * std::sin(angle) + left * std::cos(angle)};
    };
    Points line;
    for (int k = -segments; k <= segments; ++k) {
      line.push_back(at(100.0 * (segments - std::abs(k)) / segments, 0));
    }
    const Points points = {line.front(), at(choices.real(20, 90), choices.real(0.1, 40)),
                           line.back()};
    const auto middle = [&](Side side) { return places_on(line, points, 50, side)[1]->position(); };
    REQUIRE(middle(Side::kBoth) < segments && middle(Side::kLeft) < segments, segments,
            points[1][0], points[1][1], angle);
    REQUIRE(middle(Side::kRight) > segments, segments, points[1][0], points[1][1], angle);
    REQUIRE(places_on(line, {points[1]}, 50)[0]->position() < segments);
  });
}

TEST(Locate, ARepeatedVertexHasTheSideOfItsNeighbours) {
  const Points line = {{0, 0}, {50, 0}, {50, 0}, {100, 0}, {100, 11}, {0, 11}};
  // The point is 5 to the left of the way out, and 6 to the left of the way back.
  EXPECT_EQ(places_on(line, {{50, 5}}, 10, Side::kRight)[0], (Location{1, 0}));
  const Points crossed = {{0, 0}, {50, 0}, {50, 0}, {100, 0}, {-50, 30}, {0, 11}, {100, 11}};
  EXPECT_EQ(places_on(crossed, {{50, 5}}, 10, Side::kRight)[0], (Location{5, 0.5}));
}

TEST(Locate, ATinySegmentIsNotNearAFarPoint) {
  const auto places = places_on({{0, 0}, {0, 6e-154}, {0, 7e16}}, {{0, 7e16}, {0, 0}, {0, 0}}, 0);
  EXPECT_EQ(places[0], std::nullopt);
}

TEST(Locate, FixesOfAStopShareTheirMedian) {
  Points points;
  for (int k = 1000; k >= 0; --k) points.push_back({40 + k * k / 1e5, 0});
  for (const auto& place : places_on({{0, 0}, {100, 0}}, points, 20)) {
    EXPECT_DOUBLE_EQ(place.value().fraction, 0.425);
  }
}

struct Input {
  Points line;
  Points points;
  double distance = 50;
};

enum class Hard { kPlain, kOnTheLine, kAnyDistance, kStop, kLaps, kHalfFar, kHalfMisplaced };

Input hard_input(Hard kind, int size) {
  SeededChoices choices(1);
  Input input;
  for (const Vertex& vertex : route(choices, 2, size)) {
    const double angle = static_cast<double>(input.line.size()) * (2 * M_PI / 40);
    input.line.push_back(kind == Hard::kLaps ? Point<2>{64 * std::cos(angle), 64 * std::sin(angle)}
                                             : Point<2>{10 * vertex[0], 10 * vertex[1]});
  }
  for (int k = 0; k < size; ++k) {
    const int segment = kind == Hard::kStop                          ? size / 2
                        : kind == Hard::kHalfMisplaced && k % 2 == 1 ? choices.below(size)
                                                                     : k;
    Point<2> point = interpolate(input.line[segment], input.line[segment + 1], 0.3);
    const double noise = kind == Hard::kOnTheLine ? 0 : kind == Hard::kHalfFar && k % 2 ? 1e7 : 8;
    for (double& coordinate : point) coordinate += choices.real(-noise, noise);
    input.points.push_back(point);
  }
  if (kind == Hard::kAnyDistance) input.distance = kInfinity;
  return input;
}

int64_t polls = 0;

// Work is what the code reports to poll_interrupt(), so the test does not depend on the machine.
TEST(Locate, WorkAndMemoryAreNearlyLinear) {
  for (const Hard kind : {Hard::kPlain, Hard::kOnTheLine, Hard::kAnyDistance, Hard::kStop,
                          Hard::kLaps, Hard::kHalfFar, Hard::kHalfMisplaced}) {
    SCOPED_TRACE(static_cast<int>(kind));
    std::vector<int64_t> work;
    for (const int size : {2000, 20000}) {
      const Input input = hard_input(kind, size);
      const int64_t bytes_before = heap.peak_bytes = heap.live_bytes;
      polls = 0;
      interrupt_hook = [] { ++polls; };
      const auto places = places_on(input.line, input.points, input.distance);
      interrupt_hook = nullptr;
      work.push_back(polls);
      EXPECT_LT(heap.peak_bytes - bytes_before, 1500 * size);
      const bool half_wrong = kind == Hard::kHalfFar || kind == Hard::kHalfMisplaced;
      EXPECT_LE(std::count(places.begin(), places.end(), std::nullopt), half_wrong ? size / 2 : 0);
    }
    EXPECT_LE(work[1], 20 * work[0]);
  }
}

}  // namespace
}  // namespace frechet::test

// Local repair, and decisions that resume earlier ones, against the paper's complete decider.
#include "kernel/decide/local_repair.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <climits>

#include "kernel/measure/resuming_decider.h"
#include "support/variants.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

template <int Dim>
bool completely_within(const CurvePair<Dim>& pair, double delta) {
  return decide_with({0, kAll}, pair.a, pair.b, delta).close;
}

template <int Dim>
bool ends_are_free(const FreeSpace<Dim>& space) {
  return space.is_free({0, 0}) && space.is_free(space.end());
}

template <int Dim>
Verdict repaired(const CurvePair<Dim>& pair, double delta, WorkBudget budget = {}) {
  const FreeSpace<Dim> space(pair.a, pair.b, delta);
  if (!ends_are_free(space)) return Verdict::kFar;
  Observer none;
  Trail trail;
  return LocalRepair<Dim, Observer>(space, none, budget).walk_on(trail);
}

// Two recordings of a route that may double back, stop and run twice. Rounding them to a grid makes
// many ties. Their ends are the same, so that the middle sets the distance.
PolylinePair eventful_pair(Choices& choices, int dimensions, Length length) {
  Polyline way = route(choices, dimensions, length == Length::kLong ? 400 : 60);
  for (int events = choices.below(4); events > 0; --events) {
    const int at = choices.between(10, static_cast<int>(way.size()) - 1);
    Polyline detour(way.begin() + at - choices.between(1, 10), way.begin() + at);
    if (choices.one_in(2)) detour = reversed(detour);
    if (choices.one_in(3)) detour.assign(30, detour.back());
    way.insert(way.begin() + at, detour.begin(), detour.end());
  }
  if (choices.one_in(4)) {
    const Polyline lap = way;
    way.insert(way.end(), lap.begin(), lap.end());
  }
  const double noise = choices.pick({0.1, 0.5, 2.0});
  const bool on_grid = choices.one_in(3);
  const auto record = [&] {
    const int size = static_cast<int>(way.size());
    Polyline line = recording(choices, dimensions, way, choices.between(size / 2, 2 * size), noise);
    line.front() = way.front();
    line.back() = way.back();
    for (Vertex& vertex : line) {
      for (double& x : vertex) x = on_grid ? std::round(2 * x) : x;
    }
    return line;
  };
  return {record(), record()};
}

TEST(LocalRepair, IsNeverWrongAtAnyBudget) {
  const auto property = [](const auto& pair, Choices& choices) {
    const WorkBudget budget = {choices.pick({INT_MAX, INT_MAX, choices.below(200)})};
    for (const double delta : distances_around(choices, pair.lines, distance(pair.a, pair.b))) {
      const Verdict verdict = repaired(pair, delta, budget);
      REQUIRE(verdict == Verdict::kUnknown ||
                  (verdict == Verdict::kClose) == completely_within(pair, delta),
              delta, budget.left);
    }
  };
  for_all_pairs({1500, 300, 40}, property);
  for_all_pairs({0, 600, 100}, property, eventful_pair);
}

TEST(LocalRepair, SettlesMostTiesOfRecordings) {
  SeededChoices choices(1);
  constexpr int kPairs = 100;
  int close = 0;
  int far = 0;
  for (int round = 0; round < kPairs;) {
    const CurvePair<2> pair(eventful_pair(choices, 2, Length::kLong));
    if (std::min(pair.a.last(), pair.b.last()) < kLeastRepairedSegments) continue;
    ++round;
    const double critical = distance(pair.a, pair.b);
    const Variant variant = {bit(Stage::kLocalRepair), kAll};
    const Outcome at = decide_with(variant, pair.a, pair.b, critical);
    const Outcome below = decide_with(variant, pair.a, pair.b, next_down(critical));
    EXPECT_TRUE(at.close && !below.close) << round;
    close += static_cast<int>(at.stage == Stage::kLocalRepair);
    far += static_cast<int>(below.stage == Stage::kLocalRepair);
  }
  EXPECT_GT(close, 0.9 * kPairs);
  EXPECT_GT(far, 0.7 * kPairs);
}

// Tries distances from the outside in, as a search does. With no work allowed, the floor is kept
// from the first decision that the filters leave open.
TEST(ResumingDecider, AgreesWithFreshDecisions) {
  const auto property = [](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    ResumingDecider<kDim> resuming(choices.pick({0, 0, 1, 1000}), choices.pick({1, 3, 16, 512}));
    const double critical = distance(pair.a, pair.b);
    std::vector<double> left = distances_around(choices, pair.lines, critical);
    for (const double factor : {0.7, 0.9, 1.05, 1.2, 1.5}) left.push_back(factor * critical);
    std::sort(left.begin(), left.end());
    while (!left.empty()) {
      const bool from_above =
          left.front() >= critical || (left.back() >= critical && choices.one_in(2));
      const double delta = from_above ? left.back() : left.front();
      left.erase(from_above ? left.end() - 1 : left.begin());
      const FreeSpace<kDim> space(pair.a, pair.b, delta);
      Observer none;
      const bool close = ends_are_free(space) && resuming(space, none);
      REQUIRE(close == completely_within(pair, delta) && close == from_above, delta, critical);
    }
  };
  for_all_pairs({1000, 200, 20}, property);
  for_all_pairs({0, 400, 50}, property, eventful_pair);
}

// Near the distance of two stops, the lowest traversal needs many sweeps.
TEST(ResumingDecider, FindsTheDistanceOfTwoStops) {
  SeededChoices choices(1);
  const auto stop = [&] {
    Polyline line = recording(choices, 2, Polyline(2, Vertex{}), 1200, 5);
    line.front() = {-1000, 0, 0};
    line.back() = {1000, 0, 0};
    return line;
  };
  for (int round = 0; round < 10; ++round) {
    const CurvePair<2> pair({stop(), stop()});
    const double critical = distance(pair.a, pair.b);
    EXPECT_TRUE(completely_within(pair, critical)) << round;
    EXPECT_FALSE(completely_within(pair, next_down(critical))) << round;
  }
}

}  // namespace
}  // namespace frechet::test

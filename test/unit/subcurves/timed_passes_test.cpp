// The starts and finishes of a track, and the passes between them.
#include "support/timed_passes.h"

#include <gtest/gtest.h>

#include "unit/property.h"

namespace frechet::test {
namespace {

double apart(const Vertex& p, const Vertex& q) {
  return std::hypot(p[0] - q[0], p[1] - q[1], p[2] - q[2]);
}

Vertex at_position(const Polyline& line, double position) {
  return vertex_at(line, Location::at(position));
}

// Bisects for the position between two at which a test changes its answer.
template <class Test>
double turning_point(double low, double high, const Test& test) {
  const bool first = test(low);
  for (int turn = 0; turn < 50; ++turn) {
    const double middle = (low + high) / 2;
    (test(middle) == first ? low : high) = middle;
  }
  return low;
}

struct Start {
  double position;
  double miss;
};

// The definition of starts, by bisection alone. It suits only curves without ties.
std::vector<Start> starts_by_definition(const Polyline& track, const Polyline& segment,
                                        double delta) {
  const Vertex& origin = segment[0];
  const auto is_away = [&](double at) { return apart(at_position(segment, at), origin) >= delta; };
  int away = 1;
  while (away + 1 < static_cast<int>(segment.size()) && !is_away(away)) ++away;
  const Vertex tip =
      at_position(segment, is_away(away) ? turning_point(away - 1, away, is_away) : away);
  const double arrow = apart(tip, origin);
  const auto range = [&](double at) { return apart(at_position(track, at), origin); };
  const auto depth = [&](double at) {
    double sum = 0;
    for (int d = 0; d < 3; ++d)
      sum += (at_position(track, at)[d] - origin[d]) * (tip[d] - origin[d]);
    return sum / arrow;
  };
  const auto is_near = [&](double at) { return range(at) <= delta; };

  std::vector<Start> starts;
  std::vector<Start> crossings;
  Start nearest = {0, kInfinity};
  const auto consider = [&](double at, double miss) {
    if (miss <= nearest.miss) nearest = {at, miss};
  };
  for (int edge = 0; edge + 1 < static_cast<int>(track.size()); ++edge) {
    const double next = edge + 1;
    double closest = edge;
    for (double step = 0.5; step > 1e-9; step /= 2) {
      if (range(closest + step) < range(closest + step - 1e-9)) closest += step;
    }
    if (is_near(closest)) {
      const double low = is_near(edge) ? edge : turning_point(edge, closest, is_near);
      const double high = is_near(next) ? next : turning_point(closest, next, is_near);
      consider(low, std::abs(depth(low)));
      if ((depth(low) > 0) != (depth(high) > 0)) {
        consider(turning_point(low, high, [&](double at) { return depth(at) > 0; }), 0);
        if (depth(high) > 0) crossings.push_back(nearest);
      }
      consider(high, std::abs(depth(high)));
    }
    if (range(next) > 2 * delta || edge + 2 == static_cast<int>(track.size())) {
      if (crossings.empty() && nearest.miss <= arrow / 4) starts.push_back(nearest);
      starts.insert(starts.end(), crossings.begin(), crossings.end());
      crossings.clear();
      nearest.miss = kInfinity;
    }
  }
  return starts;
}

Polyline scattered(Choices& choices, int dimensions, int count) {
  Polyline line(count);
  for (Vertex& vertex : line) {
    for (int d = 0; d < dimensions; ++d) vertex[d] = choices.real(-10, 10);
  }
  return line;
}

TEST(TimedPasses, StartsAndFinishesFollowTheirDefinition) {
  int crossings = 0;
  int misses = 0;
  for_all(1500, [&](Choices& choices) {
    SeededChoices bulk(choices);
    const int dimensions = choices.one_in(2) ? 3 : 2;
    const PolylinePair lines = {scattered(bulk, dimensions, choices.between(2, 20)),
                                scattered(bulk, dimensions, choices.between(2, 5))};
    const double delta = bulk.real(1, 15);
    const bool mirrored = choices.one_in(2);
    std::vector<Start> expected =
        mirrored ? starts_by_definition(reversed(lines.a), reversed(lines.b), delta)
                 : starts_by_definition(lines.a, lines.b, delta);
    if (mirrored) {
      std::reverse(expected.begin(), expected.end());
      for (Start& start : expected)
        start.position = static_cast<double>(lines.a.size() - 1) - start.position;
    }
    with_curves(lines, dimensions, [&](const auto& pair) {
      const auto found =
          timing_places(pair.a, pair.b, mirrored ? RouteEnd::kFinish : RouteEnd::kStart, delta);
      REQUIRE(found.size() == expected.size(), found.size(), expected.size(), delta);
      for (size_t k = 0; k < found.size(); ++k) {
        REQUIRE(std::abs(found[k].at.position() - expected[k].position) < 1e-7 &&
                    std::abs(found[k].miss - expected[k].miss) < 1e-7,
                found[k].at.position(), expected[k].position, found[k].miss, expected[k].miss);
        ++(found[k].miss == 0 ? crossings : misses);
      }
    });
  });
  EXPECT_GT(misses, 0);
  EXPECT_GT(crossings, misses);
}

TEST(TimedPasses, AreTheShortestMatchingPairsOnHardCurves) {
  size_t passes = 0;
  for_all_pairs({500, 30, 2}, [&](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    const double critical = subcurve_distance(pair.a, pair.b);
    for (const double delta : {critical, critical * choices.real(1, 3), kInfinity}) {
      passes += check_timed_passes<kDim>(pair.lines.a, pair.lines.b, delta);
    }
  });
  EXPECT_GT(passes, 0U);
}

// The track wanders to and fro along a route, and so crosses both lines many times.
TEST(TimedPasses, AreTheShortestMatchingPairsOnWanderingTracks) {
  size_t passes = 0;
  for_all(600, [&](Choices& choices) {
    SeededChoices bulk(choices);
    const int length = choices.pick({6, 20, 80});
    Polyline road = route(bulk, 2, length);
    if (choices.one_in(3)) road.push_back(road[0]);
    const int first = choices.below(3);
    const Polyline segment(road.begin() + first, road.end() - choices.below(3));
    const double noise = bulk.real(0.1, 1.5);
    Polyline track;
    for (int lap = choices.between(1, 4); lap > 0; --lap) {
      for (int at = 0; at < static_cast<int>(road.size());
           at = std::max(at + bulk.pick({1, 1, 1, 2, 0, 0, -1}), 0)) {
        track.push_back(
            {road[at][0] + bulk.real(-noise, noise), road[at][1] + bulk.real(-noise, noise)});
      }
    }
    passes += check_timed_passes<2>(track, segment, bulk.real(1, 5));
  });
  EXPECT_GT(passes, 0U);
}

TEST(TimedPasses, ACurvePassesItselfAtAnyDistanceAndScale) {
  for (const double scale : {1e-200, 1.0, 1e50}) {
    const Curve<2> line = curve_of({{0, 0}, {0, 0}, {3 * scale, scale}, {7 * scale, 5 * scale}});
    for (const double delta : {0.0, scale, kInfinity}) {
      const std::vector<TimedPass> passes = find_timed_passes(line, line, delta);
      ASSERT_EQ(passes.size(), 1U) << scale << " " << delta;
      EXPECT_EQ(passes[0].stretch.from.position(), 1);
      EXPECT_EQ(passes[0].stretch.to.position(), 3);
      EXPECT_EQ(passes[0].shortfall, 0);
    }
  }
}

TEST(TimedPasses, AClosedSegmentMustGetTheDistanceAway) {
  const Curve<2> spur = curve_of({{0, 0}, {10, 0}, {0, 0}});
  EXPECT_EQ(find_timed_passes(spur, spur, 10).size(), 1U);
  EXPECT_TRUE(find_timed_passes(spur, spur, next_up(next_up(10))).empty());
  EXPECT_TRUE(find_timed_passes(spur, curve_of({{5, 0}}), 10).empty());
}

}  // namespace
}  // namespace frechet::test

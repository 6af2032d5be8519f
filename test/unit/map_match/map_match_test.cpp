// The guarantees of map matching, and its choices among walks.
#include <gtest/gtest.h>

#include <numeric>

#include "kernel/base/vectors.h"
#include "support/networks.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

TEST(MapMatch, KeepsItsGuarantee) {
  std::array<int, 2> by_outcome{};
  for_all(1500, [&](Choices& choices) {
    ++by_outcome[check_guarantee<2>(matching_case(choices, 2), choices) ? 1 : 0];
  });
  for (const int cases : by_outcome) EXPECT_GT(15 * cases, by_outcome[0] + by_outcome[1]);
}

TEST(MapMatch, KeepsItsGuaranteeInSpace) {
  for_all(400, [](Choices& choices) { check_guarantee<3>(matching_case(choices, 3), choices); });
}

// Numbered from 1. Those in `one_way` run only as they are given.
std::vector<TestEdge> edges_of(const std::vector<Polyline>& shapes,
                               const std::vector<int>& one_way = {}) {
  std::vector<TestEdge> edges;
  for (const Polyline& shape : shapes) {
    const int id = static_cast<int>(edges.size()) + 1;
    edges.push_back({shape, {id, true, std::count(one_way.begin(), one_way.end(), id) == 0, {}}});
  }
  return edges;
}

// A fix about every `step`, with up to `noise` along each axis.
Polyline drive(const Polyline& corners, double step = 10, double noise = 4) {
  SeededChoices choices(1);
  Polyline track = {corners[0]};
  for (size_t k = 1; k < corners.size(); ++k) {
    const int steps =
        static_cast<int>(std::ceil(distance_between(corners[k - 1], corners[k]) / step));
    for (int j = 1; j <= steps; ++j) {
      track.push_back(interpolate(corners[k - 1], corners[k], static_cast<double>(j) / steps));
    }
  }
  for (Vertex& fix : track) {
    fix = {fix[0] + choices.real(-noise, noise), fix[1] + choices.real(-noise, noise)};
  }
  return track;
}

// Such as "1 -2 3? | 4": "-" is backward, "?" unmatched, and "|" starts a part.
std::string route_of(const std::vector<TestEdge>& edges, const std::vector<Polyline>& track,
                     double distance = 50, const std::vector<double>& times = {}) {
  std::string text;
  for (const Leg& leg : checked_match<2>({edges, track, times}, distance)) {
    if (!text.empty()) text += leg.starts_part ? " | " : " ";
    text += std::to_string(edges[leg.arc.edge()].rules.id * (leg.arc.forward() ? 1 : -1));
    if (!leg.matched) text += "?";
  }
  return text;
}

// A street from west to east, with a side street of some length at x = 500.
std::vector<TestEdge> junction(double side = 300) {
  return edges_of({{{0, 0}, {500, 0}}, {{500, 0}, {1000, 0}}, {{500, 0}, {500, side}}});
}

TEST(MapMatch, StartsAndEndsWhereTheTrackDoes) {
  const Walk legs = checked_match<2>({junction(), {{{900, 5}, {100, 5}}}}, 50);
  ASSERT_EQ(legs.size(), 2);
  EXPECT_DOUBLE_EQ(legs[0].from, 100);
  EXPECT_DOUBLE_EQ(legs[0].track.to.position(), 0.5);
  EXPECT_DOUBLE_EQ(legs[1].to, 400);
}

TEST(MapMatch, TakesASpurOnlyIfItMust) {
  const Polyline swerve = {{0, 0}, {480, 0}, {500, 40}, {520, 0}, {1000, 0}};
  EXPECT_EQ(route_of(junction(45), {swerve}, 50), "1 2");
  EXPECT_EQ(route_of(junction(45), {swerve}, 30), "1 3 -3 2");
  EXPECT_EQ(route_of(junction(45), {swerve}, kInfinity), "1 2");
  EXPECT_EQ(route_of(junction(45), {{{0, 0}, {250, 0}, {500, 30}, {750, 0}, {1000, 0}}}), "1 2");
}

TEST(MapMatch, AStopMakesNoTurn) {
  SeededChoices choices(2);
  for (const double x : {300, 490, 500}) {
    Polyline track = drive({{0, 0}, {x, 0}});
    Vertex drift{};
    for (int second = 0; second < 7200; ++second) {
      for (int d = 0; d < 2; ++d) drift[d] = 0.99 * drift[d] + choices.real(-2, 2);
      track.push_back({x + drift[0], drift[1]});
    }
    const Polyline rest = drive({{x, 0}, {1000, 0}});
    track.insert(track.end(), rest.begin(), rest.end());
    EXPECT_EQ(route_of(junction(25), {track}), "1 2") << x;
    track[track.size() - 10][1] = 900;
    EXPECT_EQ(route_of(junction(25), {track}), "1 2?") << x;
  }
}

TEST(MapMatch, NorDoesAStopThatScattersBeyondTheDistance) {
  SeededChoices choices(3);
  const auto scatter = [&] { return choices.real(-30, 30) + choices.real(-30, 30); };
  Polyline track = drive({{0, 0}, {500, 0}, {1000, 0}});
  Polyline stop(36000);
  for (Vertex& fix : stop) fix = {500 + scatter(), scatter()};
  track.insert(track.begin() + 50, stop.begin(), stop.end());
  EXPECT_EQ(checked_match<2>({junction(), {track}}, 50).size(), 2);
}

// The drift has a standard deviation of 25 along each axis.
TEST(MapMatch, NorDoHoursOfWanderingIndoors) {
  for (int seed = 0; seed < 5; ++seed) {
    SeededChoices choices(seed);
    Polyline track = drive({{0, 0}, {500, 0}, {1000, 0}});
    Polyline stop(7200);
    Vertex drift{};
    for (Vertex& fix : stop) {
      for (int d = 0; d < 2; ++d) drift[d] = 0.98 * drift[d] + choices.real(-8.6, 8.6);
      fix = {500 + drift[0], drift[1]};
    }
    track.insert(track.begin() + 50, stop.begin(), stop.end());
    std::vector<double> times(track.size());
    std::iota(times.begin(), times.end(), 0);
    EXPECT_EQ(checked_match<2>({junction(), {track}, times}, 50).size(), 2) << seed;
  }
}

TEST(MapMatch, AGenerousDistanceKeepsAShortTrackOnALongEdge) {
  const Polyline track = drive({{1000, 3}, {3000, 3}}, 10, 0);
  for (const double distance : {50.0, 2000.0, kInfinity}) {
    const Walk legs = checked_match<2>({edges_of({{{0, 0}, {4000, 0}}}), {track}}, distance);
    ASSERT_EQ(legs.size(), 1);
    EXPECT_NEAR(legs[0].from, 1000, 1);
    EXPECT_NEAR(legs[0].to, 3000, 1);
  }
}

TEST(MapMatch, RealTurnsAndLoopsSurvive) {
  const auto there_and_back = [](double y) {
    return drive({{0, 0}, {500, 0}, {500, y}, {500, 0}, {1000, 0}});
  };
  EXPECT_EQ(route_of(junction(), {there_and_back(300)}), "1 3 -3 2");
  const Walk inside = checked_match<2>({junction(), {there_and_back(150)}}, 50);
  ASSERT_EQ(inside.size(), 4);
  EXPECT_NEAR(inside[1].to, 150, 20);
  EXPECT_TRUE(inside[1].matched && inside[2].matched);
  // The block is within the distance of the street, so the guarantee alone would not keep it.
  std::vector<TestEdge> edges = junction();
  edges[2].shape = {{500, 0}, {570, 70}, {500, 140}, {430, 70}, {500, 0}};
  Polyline corners = {{0, 0}, {1000, 0}};
  corners.insert(corners.begin() + 1, edges[2].shape.begin(), edges[2].shape.end());
  EXPECT_EQ(route_of(edges, {drive(corners)}, 200), "1 3 2");
}

TEST(MapMatch, FollowsEveryLapOfOneEdge) {
  const Polyline lap = {{0, 0}, {300, 0}, {300, 200}, {0, 200}, {0, 0}};
  Polyline corners = {{0, 100}};
  for (int k = 0; k < 30; ++k) corners.insert(corners.end(), lap.begin(), lap.end() - 1);
  for (const double step : {10, 45}) {
    const Walk legs = checked_match<2>({edges_of({lap}), {drive(corners, step)}}, 50);
    EXPECT_EQ(legs.size(), 31) << step;
    for (const Leg& leg : legs) EXPECT_TRUE(leg.matched && leg.arc.forward()) << step;
  }
}

TEST(MapMatch, ASpikeOntoAnotherRoadIsNotFollowed) {
  Polyline track = drive({{0, 0}, {1000, 0}});
  track[30] = {500, 250};
  EXPECT_EQ(route_of(junction(), {track}), "1? 2");
}

TEST(MapMatch, KeepsToItsCarriageway) {
  const auto edges = edges_of({{{0, 0}, {1000, 0}}, {{1000, 15}, {0, 15}}}, {1, 2});
  EXPECT_EQ(route_of(edges, {drive({{0, 14}, {1000, 14}})}), "1");
  EXPECT_EQ(route_of(edges, {drive({{1000, 1}, {0, 1}})}), "2");
}

TEST(MapMatch, ConnectsWhereNoRoadFollows) {
  const std::vector<Polyline> ends = {{{0, 0}, {400, 0}}, {{1000, 0}, {1400, 0}}};
  const auto with_bypass = [&](double y) {
    return edges_of({ends[0], ends[1], {{400, 0}, {700, y}, {1000, 0}}});
  };
  const Polyline straight = drive({{0, 0}, {1400, 0}});
  EXPECT_EQ(route_of(with_bypass(300), {straight}), "1 3? 2");
  EXPECT_EQ(route_of(with_bypass(5000), {straight}), "1 | 2");
  EXPECT_EQ(route_of(edges_of(ends), {straight}), "1 | 2");
  EXPECT_EQ(route_of(with_bypass(0), {drive(ends[0], 10, 0), drive(ends[1], 10, 0)}), "1 3? 2");
}

TEST(MapMatch, LeavesOutWhatIsOffTheRoad) {
  EXPECT_EQ(route_of(junction(), {drive({{100, -300}, {100, 0}, {900, 0}, {900, 400}})}), "1 2");
  EXPECT_EQ(route_of(junction(), {drive({{100, -300}, {100, 300}})}), "");
  EXPECT_EQ(route_of(junction(), {drive({{0, -80}, {1000, -80}})}), "");
  // A walk across a field ends in sight of a road, which could be reached the long way round.
  const auto around = edges_of({{{0, 0}, {500, 0}}, {{500, 0}, {700, 0}, {700, 600}, {500, 600}}});
  EXPECT_EQ(route_of(around, {drive({{0, 0}, {400, 0}, {400, 500}, {500, 560}, {550, 560}})}), "1");
  EXPECT_EQ(route_of({}, {drive({{0, 0}, {1000, 0}})}), "");
}

TEST(MapMatch, FollowsADrawnLineBetweenItsVertices) {
  const auto edges = edges_of({{{0, 0}, {400, 0}}, {{600, 0}, {1000, 0}}});
  EXPECT_EQ(route_of(edges, {{{0, 5}, {1000, 5}}}), "1 | 2");
  EXPECT_EQ(route_of(junction(), {{{-500, 5}, {1500, 5}}}), "1 2");
  EXPECT_EQ(route_of(junction(), {{{100, -500}, {100, 500}}}), "");
}

TEST(MapMatch, FollowsOneFixAMinute) {
  const auto edges = edges_of({{{0, 0}, {600, 0}},
                               {{600, 0}, {600, 600}},
                               {{600, 600}, {1500, 600}},
                               {{600, 0}, {1500, 0}, {1500, 600}}});
  EXPECT_EQ(route_of(edges, {{{100, 3}, {603, 300}, {1200, 597}}}), "1? 2? 3?");
}

TEST(MapMatch, OfDuplicatesTakesTheLowestId) {
  std::vector<TestEdge> edges = edges_of(
      {{{0, 0}, {500, 0}}, {{0, 0}, {500, 0}}, {{500, 0}, {900, 0}}, {{900, 0}, {500, 0}}});
  edges.push_back({{{500, 0}, {500, 0}}, {5, true, true, {}}});
  for (int turn = 0; turn < 5; ++turn) {
    EXPECT_EQ(route_of(edges, {drive({{0, 0}, {900, 0}})}), "1 3");
    std::rotate(edges.begin(), edges.begin() + 1, edges.end());
  }
}

// Only the far road is within the distance of the whole track, as the near one ends too soon.
TEST(MapMatch, TheRightRoadComesBeforeTheDistance) {
  const auto edges = edges_of({{{0, 0}, {5000, 0}}, {{0, 45}, {5100, 45}}});
  EXPECT_EQ(route_of(edges, {drive({{0, 0}, {5100, 0}}, 10, 1)}), "1");
}

// The track runs midway, so the two roads are about as plausible.
TEST(MapMatch, OfEqualRoadsTakesOneWithinTheDistance) {
  const auto edges = edges_of({{{0, -4}, {1000, -4}}, {{0, 4.1}, {1000, 4.1}}});
  Polyline track = drive({{0, 0}, {1000, 0}}, 10, 0);
  EXPECT_EQ(route_of(edges, {track}), "1");
  track.insert(track.begin() + 50, {{495, 50}});
  EXPECT_EQ(route_of(edges, {track}), "2");
}

// A street with a parallel one 30 away, which joins it at both ends.
std::vector<TestEdge> with_parallel_road() {
  return edges_of({{{-300, 0}, {0, 0}},
                   {{0, 0}, {2000, 0}},
                   {{2000, 0}, {2300, 0}},
                   {{0, 0}, {0, 30}, {2000, 30}, {2000, 0}}});
}

TEST(MapMatch, ASpikeMovesNoRoute) {
  for (const double step : {10, 100}) {
    for (const double height : {55, 60, 75, 90, 300}) {
      const Polyline corners = {{-250, 0}, {990, 0}, {1000, height}, {1010, 0}, {2250, 0}};
      Polyline track = drive({corners[0], corners[1]}, step, 0);
      const Polyline rest = drive({corners[3], corners[4]}, step, 0);
      track.push_back(corners[2]);
      track.insert(track.end(), rest.begin(), rest.end());
      EXPECT_EQ(route_of(with_parallel_road(), {track}), "1 2? 3") << step << " " << height;
    }
  }
}

TEST(MapMatch, NorDoesATurnInsideAnEdge) {
  const auto edges =
      edges_of({{{-500, 0}, {0, 0}}, {{0, 0}, {1000, 0}}, {{0, 0}, {0, 30}, {470, 30}}});
  EXPECT_EQ(route_of(edges, {drive({{-400, 0}, {500, 0}, {-400, 0}}, 10, 0)}), "1 2 -2 -1");
}

TEST(MapMatch, KeepsAShortTurnBack) {
  for (const double back : {40, 50, 70, 90, 100}) {
    const Walk legs = checked_match<2>(
        {edges_of({{{0, 0}, {1000, 0}}}), {drive({{0, 0}, {500, 0}, {500 - back, 0}}, 10, 0)}}, 50);
    ASSERT_EQ(legs.size(), 2) << back;
    EXPECT_NEAR(legs[0].length(), 500, 1e-9);
    EXPECT_NEAR(legs[1].length(), back, 1e-9);
  }
}

// Two divided roads, which cross in a square of one-way edges. Edges 1 to 3 lead east.
std::vector<TestEdge> divided_roads(double median) {
  std::vector<Polyline> shapes;
  for (const Polyline& way :
       std::vector<Polyline>{{{-400, 0}, {0, 0}, {median, 0}, {400, 0}},
                             {{400, median}, {median, median}, {0, median}, {-400, median}},
                             {{median, -400}, {median, 0}, {median, median}, {median, 400}},
                             {{0, 400}, {0, median}, {0, 0}, {0, -400}}}) {
    for (size_t k = 1; k < way.size(); ++k) shapes.push_back({way[k - 1], way[k]});
  }
  std::vector<int> all(shapes.size());
  std::iota(all.begin(), all.end(), 1);
  return edges_of(shapes, all);
}

TEST(MapMatch, DriftAtALightAddsNoLap) {
  SeededChoices choices(4);
  std::array<int, 2> wrong{};
  for (int wait = 0; wait < 200; ++wait) {
    const double line = choices.real(-15, 5);
    Polyline track = drive({{-350, 0}, {line, 0}}, 10, 0);
    track.resize(track.size() + choices.between(30, 120), {line, 0});
    const Polyline rest = drive({{line, 0}, {350, 0}}, 10, 0);
    track.insert(track.end(), rest.begin(), rest.end());
    // This has a standard deviation of 8 along each axis.
    Vertex drift = {choices.real(-14, 14), choices.real(-14, 14)};
    for (Vertex& fix : track) {
      // Some receivers drift only at rest.
      if (wait % 4 >= 2 && fix[0] != line) continue;
      for (int d = 0; d < 2; ++d) fix[d] += drift[d] = 0.97 * drift[d] + choices.real(-3.4, 3.4);
    }
    std::vector<double> times(wait % 2 * track.size());
    std::iota(times.begin(), times.end(), 0);
    const auto edges = divided_roads(choices.real(8, 20));
    wrong[wait % 2] += route_of(edges, {track}, 50, times) == "1 2 3" ? 0 : 1;
  }
  for (const int count : wrong) EXPECT_LE(count, 2);
}

TEST(MapMatch, NorDoesItAtTheEndOfATrack) {
  Polyline track = drive({{-350, 0}, {-30, 0}}, 40, 0);
  track.insert(track.end(), {{-47, -1},
                             {-30, -12},
                             {-21, -15},
                             {-26, -15},
                             {-30, -3},
                             {-25, -3},
                             {-24, 10},
                             {-31, 19},
                             {-28, 17},
                             {-31, 9},
                             {-30, 0}});
  const Walk legs = checked_match<2>({divided_roads(14), {track}}, 50);
  ASSERT_EQ(legs.size(), 1);
  EXPECT_NEAR(legs[0].length(), 320, 5);
}

// The receiver is 10 to the right for the whole trip, and a lane runs 15 to the right for 3000.
TEST(MapMatch, AllowsForASteadyBias) {
  const auto edges = edges_of({{{-4000, 0}, {0, 0}},
                               {{0, 0}, {3000, 0}},
                               {{3000, 0}, {5000, 0}},
                               {{0, 0}, {200, -15}, {2800, -15}, {3000, 0}}},
                              {1, 2, 3, 4});
  EXPECT_EQ(route_of(edges, {drive({{-4000, -10}, {5000, -10}}, 25, 2)}), "1 2 3");
  // Without a bias, the same offset there shows that the lane was taken.
  const Polyline by_lane = {{-4000, 0}, {0, 0}, {200, -10}, {2800, -10}, {3000, 0}, {5000, 0}};
  EXPECT_EQ(route_of(edges, {drive(by_lane, 25, 2)}), "1 4 3");
}

// The map lacks 300 of the road. The way round is over three times as long.
TEST(MapMatch, TakesNoDetourThatTheTimeRulesOut) {
  const std::vector<Polyline> ends = {{{0, 0}, {1000, 0}}, {{1300, 0}, {2300, 0}}};
  const auto edges = edges_of({ends[0], ends[1], {{1000, 0}, {1150, 500}, {1300, 0}}});
  const Polyline track = drive({{0, 0}, {2300, 0}}, 10, 0);
  std::vector<double> times(track.size());
  std::iota(times.begin(), times.end(), 0);
  EXPECT_EQ(route_of(edges, {track}), "1 3? 2");
  EXPECT_EQ(route_of(edges, {track}, 50, times), "1 | 2");
}

TEST(MapMatch, SharesTimeAlongTheRoads) {
  const auto edges = edges_of({{{0, 0}, {200, 0}}, {{200, 0}, {200, 40}}, {{200, 40}, {400, 40}}});
  const Walk legs = checked_match<2>({edges, {{{0, 0}, {400, 40}}}}, 50);
  ASSERT_EQ(legs.size(), 3);
  EXPECT_NEAR(legs[1].track.from.position(), 200.0 / 440, 1e-12);
  EXPECT_NEAR(legs[1].track.to.position(), 240.0 / 440, 1e-12);
}

TEST(MapMatch, LeavesNoSliversAtTheEnds) {
  const auto edges = edges_of({{{-300, 0}, {0, 0}}, {{0, 0}, {300, 0}}, {{300, 0}, {600, 0}}});
  EXPECT_EQ(route_of(edges, {{{-2, 1}, {100, -2}, {200, 2}, {302, -1}}}), "2");
  EXPECT_EQ(route_of(edges, {{{-20, 1}, {100, -2}, {200, 2}, {320, -1}}}), "1 2 3");
}

TEST(MapMatch, KeepsARoadThatIsNotJoined) {
  const auto edges = edges_of({{{0, 0}, {1000, 0}}, {{500, 0}, {500, 3000}}});
  for (const double x : {497, 500, 503}) {
    const Polyline track = {{0, 3}, {x, 3}, {503, 3000}};
    EXPECT_EQ(route_of(edges, {track}), "1 | 2") << x;
    EXPECT_EQ(route_of(edges, {reversed(track)}), "-2 | -1") << x;
  }
}

TEST(MapMatch, NeverJumpsInsideAPart) {
  const Polyline track = {{300, 0},   {100, 0},    {1220, 240}, {1500, 300}, {780, 300}, {600, 300},
                          {860, 240}, {1120, 180}, {1380, 120}, {1640, 60},  {1900, 0},  {1880, 0},
                          {1860, 0},  {1840, 0},   {1820, 0},   {1800, 0},   {1480, 0},  {1160, 0},
                          {840, 0},   {520, 0},    {200, 0},    {1400, 0}};
  // checked_match() throws on a jump.
  EXPECT_GT(checked_match<2>({edges_of({{{0, 0}, {2000, 0}}}), {track}}, 50).size(), 2);
}

// Long tracks on few roads, so that parts, connections and turns back all occur.
TEST(MapMatch, KeepsItsPromisesOnWildTracks) {
  for_all(400, [](Choices& choices) {
    Polyline track = {{choices.real(0, 1000), 0}};
    for (int count = choices.between(1, 60); count > 0; --count) {
      const double step = choices.pick({5.0, 20.0, 300.0});
      track.push_back({std::clamp(track.back()[0] + choices.real(-step, step), -50.0, 1050.0),
                       choices.one_in(4) ? choices.real(0, 300) : 0});
    }
    checked_snap<2>({junction(), {track}}, 50);
  });
}

TEST(MapMatch, OfManyLinesThroughANodeTakesTheNearest) {
  std::vector<Polyline> shapes;
  for (int y = -25; y < 25; ++y)
    shapes.insert(shapes.end(), {{{0, y * 1.0}, {500, 0}}, {{500, 0}, {900, y * 1.0}}});
  EXPECT_EQ(route_of(edges_of(shapes), {drive({{0, 0}, {900, 0}}, 10, 0)}), "51 52");
}

TEST(Snap, PlacesEachFixButASpike) {
  const Polyline track = {{100, 3}, {200, -4}, {300, 900}, {400, 0}, {503, 100}, {498, 200}};
  const auto fixes = checked_snap<2>({junction(), {track}}, 50).fixes;
  std::vector<double> offsets;
  for (const auto& fix : fixes) offsets.push_back(fix ? std::round(fix->offset) : -1);
  EXPECT_EQ(offsets, (std::vector<double>{100, 200, -1, 400, 100, 200}));
}

TEST(Snap, DoubtsOnlyWhereAnotherRoadFitsAsWell) {
  const auto edges = edges_of({{{-1000, 0}, {0, 0}},
                               {{0, 0}, {100, 5}, {900, 5}, {1000, 0}},
                               {{0, 0}, {100, -5}, {900, -5}, {1000, 0}},
                               {{1000, 0}, {2000, 0}}});
  const auto confidence_at = [&](double y, int fix) {
    const Polyline corners = {{-1000, 0}, {0, 0}, {100, y}, {900, y}, {1000, 0}, {2000, 0}};
    const auto snapped = checked_snap<2>({edges, {drive(corners, 50, 0)}}, 50).fixes[fix];
    return snapped ? snapped->confidence : std::nan("");
  };
  EXPECT_GT(confidence_at(0, 10), 0.9);
  EXPECT_LT(confidence_at(0, 30), 0.05);
  EXPECT_GT(confidence_at(5, 30), 0.7);
}

}  // namespace
}  // namespace frechet::test

// The guarantee of map matching, and its choices where several walks would keep it.
#include <gtest/gtest.h>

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
                     double distance = 50) {
  std::string text;
  for (const Leg& leg : checked_match<2>({edges, track}, distance)) {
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
    // The spike rules out a legal walk, so that the guarantee plays no part.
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

// The likelier road ends, long after the other has fallen behind.
TEST(MapMatch, FindsTheOnlyLegalWalk) {
  const auto edges = edges_of({{{0, 0}, {5000, 0}}, {{0, 45}, {5100, 45}}});
  EXPECT_EQ(route_of(edges, {drive({{0, 0}, {5100, 0}}, 10, 1)}), "2");
}

}  // namespace
}  // namespace frechet::test

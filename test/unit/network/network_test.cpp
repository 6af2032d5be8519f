// Networks from simulated drives, whose true roads and counts are known.
#include <gtest/gtest.h>

#include "kernel/base/vectors.h"
#include "support/towns.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

using Corners = std::vector<Point<2>>;

// A fix a second at a speed of 10, with a drift of this standard deviation along each axis. It
// waits for `wait` seconds at its second corner.
Recording<2> drive(const Corners& corners, int seed, double drift = 6, int wait = 0) {
  SeededChoices choices(seed);
  Recording<2> recording;
  Point<2> error = {drift * choices.real(-1.7, 1.7), drift * choices.real(-1.7, 1.7)};
  const auto add = [&](const Point<2>& place) {
    for (double& part : error) part = 0.98 * part + drift * choices.real(-0.345, 0.345);
    recording.times.push_back(static_cast<double>(recording.fixes.size()));
    recording.fixes.push_back(vector_sum(place, error));
  };
  add(corners[0]);
  for (size_t k = 1; k < corners.size(); ++k) {
    const int steps =
        static_cast<int>(std::ceil(distance_between(corners[k - 1], corners[k]) / 10));
    for (int step = 1; step <= steps + (k == 1 ? wait : 0); ++step)
      add(interpolate(corners[k - 1], corners[k], static_cast<double>(step) / steps));
  }
  return recording;
}

void add_drives(Tracks& tracks, int count, const Corners& corners, double drift = 6) {
  for (; count > 0; --count)
    tracks.push_back(drive(corners, static_cast<int>(tracks.size()), drift));
}

// Each edge's length in hundreds, with its greater and its lesser count, as "5:3+1". They are
// sorted.
std::string summary_of(const Network& network) {
  std::vector<std::string> edges;
  for (const auto& [nodes, counts, tracks, line] : network) {
    edges.push_back(std::to_string(std::lround(polyline_length(line) / 100)) + ":" +
                    std::to_string(std::max(counts[0], counts[1])) + "+" +
                    std::to_string(std::min(counts[0], counts[1])));
  }
  std::sort(edges.begin(), edges.end());
  std::string text;
  for (const std::string& edge : edges) text += (text.empty() ? "" : " ") + edge;
  return text;
}

TEST(Network, IsAlwaysAProperGraph) { for_all(500, check_any_network); }

TEST(Network, BothWaysOfARoadAreOneEdgeAtTheirMean) {
  Tracks tracks;
  add_drives(tracks, 10, {{0, 8}, {1000, 8}}, 3);
  add_drives(tracks, 10, {{1000, -8}, {0, -8}}, 3);
  const Network network = checked_network(tracks, 50);
  ASSERT_EQ(summary_of(network), "10:10+10");
  for (const Point<2>& vertex : network[0].line) EXPECT_NEAR(vertex[1], 0, 4);
}

TEST(Network, CountsForwardAlongTheLine) {
  Tracks tracks;
  add_drives(tracks, 3, {{0, 0}, {1000, 0}});
  add_drives(tracks, 1, {{1000, 0}, {0, 0}});
  const NetworkEdge<2> edge = checked_network(tracks, 50).at(0);
  EXPECT_EQ(edge.counts[edge.line.front()[0] < edge.line.back()[0] ? 0 : 1], 3);
  EXPECT_EQ(edge.tracks, (std::vector<int>{0, 1, 2, 3}));
}

TEST(Network, RoadsFurtherApartStayApart) {
  Tracks tracks;
  add_drives(tracks, 5, {{0, 0}, {1000, 0}});
  add_drives(tracks, 3, {{0, 90}, {1000, 90}});
  EXPECT_EQ(summary_of(checked_network(tracks, 50)), "10:3+0 10:5+0");
}

TEST(Network, AJunctionIsWhereTheRoadsMeet) {
  Tracks tracks;
  add_drives(tracks, 6, {{-500, 0}, {400, 0}});
  add_drives(tracks, 4, {{-500, 0}, {-20, 0}, {0, 20}, {0, 300}});
  add_drives(tracks, 2, {{0, -700}, {0, 300}});
  const Network network = checked_network(tracks, 50);
  ASSERT_EQ(summary_of(network), "3:6+0 4:6+0 5:10+0 7:2+0");
  for (const NetworkEdge<2>& edge : network) {
    EXPECT_LT(std::min(squared_norm(edge.line.front()), squared_norm(edge.line.back())), 10 * 10);
  }
  // Without the rarest road there is still a junction, and with only the busiest there is none.
  EXPECT_EQ(summary_of(checked_network(tracks, 50, 3)), "3:6+0 4:6+0 5:10+0");
  EXPECT_EQ(summary_of(checked_network(tracks, 50, 7)), "5:10+0");
}

TEST(Network, LapsMakeOneRing) {
  for (int seed = 0; seed < 10; ++seed) {
    const Corners lap = {{400, 0}, {400, 300}, {0, 300}, {0, 0}};
    Corners five = {{0, 0}};
    for (int k = 0; k < 5; ++k) five.insert(five.end(), lap.begin(), lap.end());
    const Corners other_way = {{400, 300}, {400, 0}, {0, 0}, {0, 300}, {400, 300}};
    const Network network = checked_network({drive(five, seed), drive(other_way, seed + 10)}, 50);
    ASSERT_EQ(network.size(), 1) << seed;
    EXPECT_EQ(network[0].nodes[0], network[0].nodes[1]);
    EXPECT_NEAR(polyline_length(network[0].line), 1400, 90);
    EXPECT_EQ(std::max(network[0].counts[0], network[0].counts[1]), 5) << seed;
  }
}

// The trip starts on a road that it takes only later.
TEST(Network, ALoopAtATerminusIsClosed) {
  const Corners loop = {{0, 500}, {-200, 500}, {-200, 800}, {0, 800}, {0, 0}};
  for (const Corners& corners : {loop, Corners(loop.rbegin(), loop.rend())}) {
    EXPECT_EQ(summary_of(checked_network({drive(corners, 1, 2)}, 25)), "10:1+0 5:1+0");
  }
}

TEST(Network, AWayThereAndBackIsOneDeadEnd) {
  for (int seed = 0; seed < 10; ++seed) {
    EXPECT_EQ(summary_of(checked_network({drive({{0, 0}, {800, 0}, {0, 0}}, seed)}, 50)), "8:1+1");
  }
}

TEST(Network, StopsAndSpikesMakeNoEdges) {
  for (int seed = 0; seed < 10; ++seed) {
    Recording<2> track = drive({{0, 0}, {300, 0}, {1000, 0}}, seed, 8, /*wait=*/7200);
    track.fixes[10][1] += 150;
    track.fixes[3000][1] -= 400;
    track.fixes.front()[1] += 300;
    std::fill_n(track.fixes.end() - 30, seed % 2 == 0 ? 1 : 6, Point<2>{-5e6, -5e6});
    const Network network = checked_network({track, drive({{0, 0}, {1000, 0}}, seed + 10)}, 50);
    EXPECT_EQ(summary_of(network), "10:2+0") << seed;
  }
}

TEST(Network, ALostSignalIsNotTravelled) {
  Recording<2> track = drive({{0, 0}, {500, 0}}, 1);
  const Recording<2> later = drive({{3000, 0}, {3700, 0}}, 2);
  track.fixes.insert(track.fixes.end(), later.fixes.begin(), later.fixes.end());
  for (const double time : later.times) track.times.push_back(time + 900);
  EXPECT_EQ(summary_of(checked_network({track}, 50)), "5:1+0 7:1+0");
}

TEST(Network, SparseFixesFollowTheRoadsOfDenseOnes) {
  Tracks tracks = {drive({{0, 0}, {1000, 0}, {1000, 1000}}, 1)};
  tracks.push_back({{{0, 0}, {600, 0}, {1000, 300}, {1000, 1000}}, {0, 60, 130, 200}});
  EXPECT_EQ(summary_of(checked_network(tracks, 50)), "20:2+0");
}

TEST(Network, AStrayTripCountsOnItsBusyRoad) {
  Tracks tracks;
  add_drives(tracks, 30, {{0, 0}, {2000, 0}});
  add_drives(tracks, 1, {{0, 0}, {600, 0}, {800, 75}, {1200, 75}, {1400, 0}, {2000, 0}}, 0);
  EXPECT_EQ(summary_of(checked_network(tracks, 50)), "20:31+0");
}

std::string drawn(const std::vector<Corners>& lines, double distance, int min_tracks = 1) {
  Tracks tracks;
  for (const Corners& line : lines) tracks.push_back({line, {}});
  return summary_of(checked_network(tracks, distance, min_tracks));
}

TEST(Network, ATripInTwoHalvesIsOneEdge) {
  for (int seed = 0; seed < 20; ++seed) {
    const Tracks halves = {drive({{0, 0}, {3000, 0}}, seed, 4),
                           drive({{3020, 0}, {6000, 0}}, seed + 100, 4)};
    EXPECT_EQ(summary_of(checked_network(halves, 50)), "60:1+0") << seed;
  }
}

TEST(Network, RoadsSideBySideAreNotJoinedAtTheirEnds) {
  EXPECT_EQ(drawn({{{0, 0}, {3000, 0}}, {{3000, 53}, {0, 53}}}, 50), "30:1+0 30:1+0");
}

TEST(Network, OnlyTheStretchThatFewTracksTakeIsLeftOut) {
  for (const double rare : {1000, 6000}) {
    std::vector<Corners> lines(20, {{0, 0}, {4000, 0}});
    lines.push_back({{4000, 0}, {4000, rare}});
    EXPECT_EQ(drawn(lines, 50, 5), "40:20+0") << rare;
  }
}

TEST(Network, TheTurnsOfADrawnLineAreNoSpikes) {
  EXPECT_EQ(drawn({{{0, 0}, {100, 0}, {100, 2000}, {400, 2000}, {400, 0}, {500, 0}}}, 25),
            "45:1+0");
  EXPECT_EQ(drawn({{{0, 0}, {10, 0}, {5000, 0}, {10, 0}, {0, 0}}}, 25), "50:1+1");
}

TEST(Network, ARunOfImpossibleFixesIsASpike) {
  Recording<2> track = drive({{0, 0}, {4000, 0}}, 1);
  for (int fix = 100; fix < 120; ++fix) track.fixes[fix][1] += 3000;
  EXPECT_EQ(summary_of(checked_network({track}, 50)), "40:1+0");
}

TEST(Network, ADistanceInMIsNoTime) {
  Recording<2> line;
  for (int x = 0; x <= 2000; x += x == 500 ? 800 : 20) {
    line.fixes.push_back({static_cast<double>(x), 0});
    line.times.push_back(x);
  }
  EXPECT_EQ(summary_of(checked_network({line}, 25)), "20:1+0");
}

TEST(Network, ASlowRateIsNoLostSignal) {
  EXPECT_EQ(summary_of(checked_network({{{{0, 0}, {1000, 0}}, {1e9, 1e9 + 120}}}, 50)), "10:1+0");
  Recording<2> track = drive({{0, 0}, {1000, 0}}, 1);
  for (int step = 1; step <= 5; ++step) {
    track.fixes.push_back({1000.0 + 1800 * step, 0});
    track.times.push_back(track.times.back() + 120);
  }
  EXPECT_EQ(summary_of(checked_network({track}, 50)), "100:1+0");
}

TEST(Network, RefusesTracksThatAreTooLongForTheDistance) {
  const Tracks tracks = {{{{0, 0}, {1e6, 0}}, {}}};
  EXPECT_THROW(checked_network(tracks, 1e-3), NetworkFault);
  EXPECT_THROW(checked_network(tracks, 1e-300), NetworkFault);
}

}  // namespace
}  // namespace frechet::test

#include "kernel/average/average.h"

#include <gtest/gtest.h>

#include <cstring>

#include "kernel/average/station_matches.h"
#include "kernel/curve/scan.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

using Line = Vertices<2>;

template <int Dim>
Vertices<Dim> vertices_of(const Polyline& line) {
  Vertices<Dim> vertices;
  for (const Vertex& vertex : line) vertices.push_back(point_of<Dim>(vertex));
  return vertices;
}

TEST(Average, IsAValidLineWhateverTheOrderOfHardInputs) {
  for_all_pairs({150, 10, 0}, [](const auto& pair, Choices& choices) {
    constexpr int kDim = std::decay_t<decltype(pair)>::kDim;
    const PolylinePair more = any_pair(choices, kDim, Length::kShort);
    std::vector<Vertices<kDim>> recordings;
    for (const Polyline& line :
         {pair.lines.a, pair.lines.b, reversed(pair.lines.a), more.a, more.b}) {
      recordings.push_back(vertices_of<kDim>(line));
    }
    recordings.resize(choices.between(2, 5));
    const Vertices<kDim> first = average<kDim>(recordings);
    REQUIRE(first.size() >= 2 && Curve<kDim>(first).valid());
    std::shuffle(recordings.begin(), recordings.end(), std::mt19937(choices.below(1000)));
    const Vertices<kDim> second = average<kDim>(recordings);
    REQUIRE(first.size() == second.size() &&
            std::memcmp(first.data(), second.data(), first.size() * sizeof first[0]) == 0);
  });
}

TEST(Average, TakesLinesWhoseLengthsUnderflowAsPoints) {
  const Line line = {{0, 0}, {1e-162, 0}, {3e-162, 0}, {2e-162, 0}, {4e-162, 0}};
  EXPECT_EQ(average<2>({line, line, {{0, 1}, {1, 1}}}), (Line{line.front(), line.back()}));
}

TEST(Average, FollowsInOrderAndSkipsWhatDoesNotFit) {
  // Out with a spike, and back. The third station is out of order, and the last out of reach.
  const Curve<2> recording(Line{{0, 0}, {4, 0}, {4, 100}, {4, 0}, {8, 0}, {8, 1}, {0, 1}});
  const StationMatches found = match_stations<2>(
      Curve<2>(Line{{1, 0}, {3, 0}, {2, -0.5}, {6, 0}, {6, 0.25}, {2, 0}, {0, 9}}), recording, 2);
  EXPECT_EQ(found.positions, (std::vector<double>{0.25, 0.75, -1, 3.5, 3.5, 5.75, -1}));
  EXPECT_EQ(found.gain, 2 + 2 + 2 + 1.75 + 1);
}

// A street route of 2.9 km, and recordings of it with up to 8 m of noise along each axis.
class NoisyRides : public testing::Test {
 protected:
  Line ride(double step, double from = 0, double to = 5) {
    Line line;
    for (double at = from; at < to; at += step / 600) line.push_back(noisy(truth_.at(at)));
    line.push_back(noisy(truth_.at(to)));
    return line;
  }
  Point<2> noisy(const Point<2>& p) {
    return {p[0] + choices_.real(-8, 8), p[1] + choices_.real(-8, 8)};
  }
  std::vector<Line> rides(int count, double step) {
    std::vector<Line> lines(count);
    for (Line& line : lines) line = ride(step);
    return lines;
  }

  // The mean over evenly spaced points.
  static double error_of(const Line& line, const Curve<2>& truth) {
    double sum = 0;
    double length = 0;
    for (size_t k = 1; k < line.size(); ++k) {
      const double piece = std::sqrt(squared_distance(line[k - 1], line[k])) / 8;
      for (int part = 0; part < 8; ++part) {
        const Point<2> p = interpolate(line[k - 1], line[k], (part + 0.5) / 8);
        sum +=
            piece *
            std::sqrt(scans<2>.nearest(truth, 0, truth.last(), p, kInfinity, 0).squared_distance);
        length += piece;
      }
    }
    return sum / length;
  }

  // A recording's error is about 3.3, and its Fréchet distance 10 or more.
  void expect_near_truth(const std::vector<Line>& recordings, double error) const {
    const Line result = average<2>(recordings);
    EXPECT_LT(error_of(result, truth_), error);
    EXPECT_LT(distance(Curve<2>(result), truth_), 15);
  }

  const Curve<2> truth_{Line{{0, 0}, {600, 0}, {700, 550}, {150, 500}, {200, 1100}, {800, 1000}}};
  SeededChoices choices_{1};
};

TEST_F(NoisyRides, AverageOutAtEveryRate) {
  for (const double step : {1, 4, 10, 30}) expect_near_truth(rides(20, step), 1.4);
}

TEST_F(NoisyRides, LapsAverageOutToo) {
  constexpr int kLaps = 10;
  std::vector<Line> recordings(10);
  for (Line& line : recordings) {
    for (int lap = 0; lap < kLaps; ++lap) {
      const Line out = ride(30, 0, 2);
      line.insert(line.end(), out.begin(), out.end());
    }
  }
  Line laps;
  for (int k = 0; k < 3 * kLaps; ++k) laps.push_back(truth_[k % 3]);
  const Line result = average<2>(recordings);
  EXPECT_LT(error_of(result, Curve<2>(laps)), 1.8);
  EXPECT_LT(distance(Curve<2>(result), Curve<2>(laps)), 15);
}

TEST_F(NoisyRides, ADenseOneHasOneVote) {
  std::vector<Line> recordings = rides(9, 20);
  recordings.push_back(ride(0.2));
  for (Point<2>& vertex : recordings.back()) vertex[1] += 6;
  expect_near_truth(recordings, 1.8);
}

TEST_F(NoisyRides, EachMayStopOrHaveASpike) {
  std::vector<Line> recordings = rides(10, 15);
  for (int k = 0; k < 10; ++k) {
    Line& line = recordings[k];
    Line stop(2000, line[20 + 15 * k]);
    for (Point<2>& vertex : stop) vertex = noisy(vertex);
    line[190 - 17 * k][k % 2] += k == 0 ? 1e7 : 500;
    line.insert(line.begin() + 20 + 15 * k, stop.begin(), stop.end());
  }
  expect_near_truth(recordings, 1.8);
}

TEST_F(NoisyRides, EachMayStartOrEndElsewhereOrRunBackwards) {
  std::vector<Line> recordings;
  for (int k = 0; k < 12; ++k) {
    Line line = ride(15, k % 4 == 0 ? 0.2 * k + 0.5 : 0, k % 4 == 1 ? 4.5 - 0.2 * k : 5);
    if (k % 4 == 2) line.insert(line.begin(), {-500, 100.0 * k - 600});
    if (k % 4 == 3) line.push_back({1500, 200.0 * k});
    if (k % 3 == 0) std::reverse(line.begin(), line.end());
    recordings.push_back(line);
  }
  expect_near_truth(recordings, 1.8);
}

}  // namespace
}  // namespace frechet::test

// Averages of the runs that people most often record: loops, laps, and tracks with wild fixes.
#include <gtest/gtest.h>

#include <functional>

#include "kernel/average/average.h"
#include "kernel/globe/ellipsoid.h"
#include "kernel/measure/distance.h"
#include "support/choices.h"

namespace frechet::test {
namespace {

using Line = Vertices<2>;

constexpr int kSeeds = 12;
constexpr double kTurn = 2 * M_PI;

// Runs round an oval track of about 400 m, or along a winding road of 6.5 km.
class Runs {
 public:
  explicit Runs(int seed) : choices_(seed) {}

  static Point<2> on_track(double lap) {
    return {80 * std::cos(kTurn * lap), 45 * std::sin(kTurn * lap)};
  }
  static Point<2> on_road(double share) { return {5000 * share, 300 * std::sin(20 * share)}; }

  // Each coordinate drifts by about 2 m, and jitters by up to 1 m.
  Line record(Point<2> (*route)(double), double from, double to, double fixes_per_unit) {
    const auto steps = static_cast<int>(std::abs(to - from) * fixes_per_unit * real(0.8, 1.2));
    Line line;
    Point<2> drift = {real(-3, 3), real(-3, 3)};
    for (int k = 0; k <= steps; ++k) {
      Point<2> fix = route(from + (to - from) * k / steps);
      for (int d = 0; d < 2; ++d) {
        drift[d] = 0.98 * drift[d] + real(-0.7, 0.7);
        fix[d] += drift[d] + real(-1, 1);
      }
      line.push_back(fix);
    }
    return line;
  }

  void add_stop(Line& line, int fixes) {
    const auto at = line.begin() + index_in(line);
    Line stop(fixes, *at);
    for (Point<2>& fix : stop) fix = {fix[0] + real(-4, 4), fix[1] + real(-4, 4)};
    line.insert(at, stop.begin(), stop.end());
  }

  double real(double low, double high) { return choices_.real(low, high); }
  int index_in(const Line& line) { return choices_.below(static_cast<int>(line.size())); }

 private:
  SeededChoices choices_;
};

// For each seed and 2 to 6 rows, checks the average of the rows that `make_row` returns.
void for_all_groups(const std::function<Line(Runs&, int row)>& make_row,
                    const std::function<void(const std::vector<Line>&)>& check,
                    int seeds = kSeeds) {
  for (int seed = 0; seed < seeds; ++seed) {
    for (int count = 2; count <= 6; ++count) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << count << " rows");
      Runs runs(10 * seed + count);
      std::vector<Line> rows(count);
      for (int row = 0; row < count; ++row) rows[row] = make_row(runs, row);
      check(rows);
    }
  }
}

// How often a line winds round the middle of the track.
double laps_of(const Line& line) {
  double angle = 0;
  for (size_t k = 1; k < line.size(); ++k) {
    const auto& [x0, y0] = line[k - 1];
    const auto& [x1, y1] = line[k];
    angle += std::atan2(x0 * y1 - y0 * x1, x0 * x1 + y0 * y1);
  }
  return std::abs(angle) / kTurn;
}

// The average has the laps that more than half of the rows have, and no other way of any length.
void expect_usual_laps(const std::vector<Line>& rows) {
  const Line result = average<2>(rows);
  const double laps = median(map_each(rows, laps_of));
  EXPECT_NEAR(laps_of(result), laps, 0.15);
  EXPECT_NEAR(length_of(result) / laps, 400, 60);
}

TEST(AverageOfLoops, IsWholeWhereverEachStarts) {
  for (const double fixes : {12, 100}) {
    for_all_groups(
        [&](Runs& runs, int /*row*/) {
          const double start = runs.real(0, 1);
          return runs.record(Runs::on_track, start, start + (runs.real(0, 3) < 1 ? -1 : 1), fixes);
        },
        expect_usual_laps);
  }
}

TEST(AverageOfLoops, IsWholeIfRunsStopShortOrRunOn) {
  for_all_groups(
      [](Runs& runs, int /*row*/) {
        const double start = runs.real(0, 1);
        return runs.record(Runs::on_track, start, start + runs.real(0.95, 1.3), 100);
      },
      [](const auto& rows) {
        const std::vector<double> laps = map_each(rows, laps_of);
        const double result = laps_of(average<2>(rows));
        EXPECT_GT(result, 0.9);
        EXPECT_LT(result, *std::max_element(laps.begin(), laps.end()) + 0.15);
      });
}

TEST(AverageOfLoops, IsWholeIfEachComesFromAnotherHome) {
  for_all_groups(
      [](Runs& runs, int row) {
        const double start = row / 6.0 + runs.real(0, 0.05);
        Line line = runs.record(Runs::on_track, start, start + 1, 100);
        const Point<2> home = {4 * line[0][0], 4 * line[0][1]};
        line.insert(line.begin(), home);
        line.push_back(home);
        return line;
      },
      [](const auto& rows) { EXPECT_NEAR(laps_of(average<2>(rows)), 1, 0.15); });
}

TEST(AverageOfLoops, IsWholeIfItCrossesItself) {
  const auto on_eight = [](double lap) {
    return Point<2>{400 * std::cos(kTurn * lap), 150 * std::sin(2 * kTurn * lap)};
  };
  Line eight;
  for (int k = 0; k <= 500; ++k) eight.push_back(on_eight(k / 500.0));
  for_all_groups(
      [&](Runs& runs, int row) {
        const double start = runs.real(0, 1);
        return runs.record(on_eight, start, start + (row == 1 ? -1 : 1), 200);
      },
      [&](const auto& rows) {
        const Curve<2> result(average<2>(rows));
        EXPECT_NEAR(length_of(result) / length_of(eight), 1, 0.05);
        for (const Point<2>& point : eight) ASSERT_LT(distance_to<2>(result, point), 25);
      });
}

TEST(AverageOfLoops, StartsWhereMostDo) {
  for_all_groups(
      [](Runs& runs, int row) {
        const double start = row == 2 ? 0.4 : 0;
        return runs.record(Runs::on_track, start, start + 1, 100);
      },
      [](const auto& rows) {
        EXPECT_LT(distance_between(average<2>(rows).front(), Runs::on_track(0)), 12);
      });
}

TEST(AverageOfLaps, KeepsThemAllEitherWayAndFromAnyStart) {
  for (const double fixes : {10, 60}) {
    for (const int laps : {2, 10}) {
      SCOPED_TRACE(testing::Message() << laps << " laps of " << fixes << " fixes");
      for_all_groups(
          [&](Runs& runs, int row) {
            const double start = row % 2 == 0 ? 0 : runs.real(0, 1);
            return runs.record(Runs::on_track, start, start + (runs.real(0, 3) < 1 ? -laps : laps),
                               fixes);
          },
          expect_usual_laps, kSeeds / 4);
    }
  }
}

TEST(AverageOfLaps, HasAsManyAsMostRows) {
  for (const double most : {4, 20}) {
    for_all_groups(
        [&](Runs& runs, int /*row*/) {
          return runs.record(Runs::on_track, 0, std::floor(runs.real(1, most + 1)), 50);
        },
        expect_usual_laps, kSeeds / 2);
  }
}

TEST(AverageOfLaps, KeepsHundreds) {
  for_all_groups([](Runs& runs, int /*row*/) { return runs.record(Runs::on_track, 0, 250, 25); },
                 expect_usual_laps, /*seeds=*/1);
}

TEST(AverageOfLaps, IsNotPutOutByStopsOrAWarmUp) {
  for_all_groups(
      [](Runs& runs, int row) {
        Line line = runs.record(Runs::on_track, 0, 30, 50);
        runs.add_stop(line, 7200);
        if (row == 0) line.insert(line.begin(), {{9000, 0}, {6000, 100}, {3000, 0}});
        return line;
      },
      expect_usual_laps, kSeeds / 6);
}

TEST(AverageOfLaps, IsNotPutOutBySpikes) {
  for_all_groups(
      [](Runs& runs, int /*row*/) {
        Line line = runs.record(Runs::on_track, 0, 5, 50);
        for (int k = 0; k < 5; ++k) line.insert(line.begin() + runs.index_in(line), {-7e5, -5e6});
        return line;
      },
      [](const auto& rows) {
        const Line result = average<2>(rows);
        EXPECT_NEAR(laps_of(result), 5, 0.15);
        EXPECT_NEAR(length_of(result) / 5, 400, 60);
      });
}

// The rows are on the road but for their spikes, and so is their average.
void expect_road(const Line& result) {
  Line road;
  for (int k = 0; k <= 500; ++k) road.push_back(Runs::on_road(k / 500.0));
  EXPECT_LT(distance(Curve<2>(result), Curve<2>(road)), 60);
}

TEST(AverageOfSpikes, HasNoneToOneFarPoint) {
  for (const int spikes : {1, 10}) {
    for (const double fixes : {60, 500}) {
      SCOPED_TRACE(testing::Message() << spikes << " spikes in " << fixes << " fixes");
      for_all_groups(
          [&](Runs& runs, int row) {
            Line line = runs.record(Runs::on_road, 0, 1, fixes);
            for (int k = 0; k < spikes; ++k) {
              line.insert(line.begin() + runs.index_in(line), 1 + k % 3, {-7e5, -5e6});
            }
            if (row == 1) line.push_back({-7e5, -5e6});
            return line;
          },
          [](const auto& rows) { expect_road(average<2>(rows)); });
    }
  }
}

TEST(AverageOfSpikes, HasNoneToOneNearPoint) {
  for_all_groups(
      [](Runs& runs, int row) {
        Line line = runs.record(Runs::on_road, 0, 1, 500);
        for (int k = 0; k < 5; ++k) line[line.size() * (1 + 6 * k + row) / 32] = {2000, 9000};
        return line;
      },
      [](const auto& rows) { expect_road(average<2>(rows)); });
}

TEST(AverageOfSpikes, HasNoneToZeroOnTheGlobe) {
  const auto check = [](const std::vector<Line>& rows) {
    const Vertices<3> result = average_on_globe(map_each(rows, [](const Line& degrees) {
      return earth_centred(degrees.data(), static_cast<int>(degrees.size()), 0);
    }));
    expect_road(map_each(result, [](const Point<3>& vertex) {
      const Point<2> degrees = degrees_of(vertex);
      return Point<2>{(degrees[0] - 11) * 74600, (degrees[1] - 48) * 111200};
    }));
  };
  for_all_groups(
      [](Runs& runs, int /*row*/) {
        Line line = runs.record(Runs::on_road, 0, 1, 500);
        for (Point<2>& fix : line) fix = {11 + fix[0] / 74600, 48 + fix[1] / 111200};
        for (int k = 0; k < 10; ++k) line[runs.index_in(line)] = {0, 0};
        return line;
      },
      check);
}

TEST(AverageOfSpikes, KeepsASpurThatAllTake) {
  const Point<2> tip = {2500, 2000};
  for_all_groups(
      [&](Runs& runs, int row) {
        Line line = runs.record(Runs::on_road, 0, 0.5, 500);
        // One row has fixes along the spur, and the others only at its tip.
        const int steps = row == 1 ? 100 : 1;
        for (int k = 1; k < 2 * steps; ++k) {
          line.push_back(interpolate(tip, Runs::on_road(0.5), std::abs(k - steps) / (1.0 * steps)));
        }
        const Line rest = runs.record(Runs::on_road, 0.5, 1, 500);
        line.insert(line.end(), rest.begin(), rest.end());
        return line;
      },
      [&](const auto& rows) { EXPECT_LT(distance_to<2>(Curve<2>(average<2>(rows)), tip), 30); });
}

}  // namespace
}  // namespace frechet::test

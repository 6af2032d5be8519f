#include "kernel/clean/possible_fixes.h"

#include <gtest/gtest.h>

#include <numeric>

#include "kernel/base/interrupt.h"
#include "kernel/clean/speed_limit.h"
#include "support/trips.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

TEST(Cleaning, KeepsTheBestOfAllSubsets) {
  for (const auto check : {check_cleaning<2>, check_cleaning<3>}) {
    for_all(1500, [&](Choices& choices) { check(choices, 2); });
  }
}

// Runs of over 64 fixes leave the first band.
TEST(Cleaning, AgreesWithTryingEveryEarlierFix) {
  for (const auto check : {check_cleaning<2>, check_cleaning<3>}) {
    for_all(300, [&](Choices& choices) { check(choices, choices.pick({10, 200})); });
  }
}

TEST(Cleaning, WidensTheBandUntilALateMajorityWins) {
  for (const int wrong : {60, 70, 1100, 17'000}) {
    std::vector<Point<2>> points;
    std::vector<double> times;
    for (int k = 0; k <= 2 * wrong; ++k) {
      points.push_back({1.0 * k, k < wrong ? 1e9 : 0});
      times.push_back(k);
    }
    std::vector<int> later(wrong + 1);
    std::iota(later.begin(), later.end(), wrong);
    EXPECT_EQ(possible_fixes<2>(points, times, 50), later);
  }
}

TEST(Cleaning, ComparesArcsToTheLastBit) {
  for_all(2000, [](Choices& choices) {
    const double chord = choices.real(0, choices.pick({1.0, 1e4, 2 * kEquatorialRadius}));
    const double arc = arc_of_chord(chord);
    REQUIRE(arc_is_at_most(chord, arc) && !arc_is_at_most(chord, next_down(arc)), chord);
    const double metres = arc * (1 + choices.real(-1, 1) * choices.pick({1.0, 1e-4, 1e-8}));
    REQUIRE(arc_is_at_most(chord, metres) == (arc <= metres), chord, metres);
  });
}

// A stop, laps and a drive, of which half the fixes are at (0 0), are scattered near or far, or
// have a wrong time. Work is counted, not timed.
TEST(Cleaning, WorksAboutLinearly) {
  static int polls;
  const auto work = [](int size, double radius, double scatter, double wrong_time) {
    SeededChoices choices(1);
    std::vector<Point<2>> points;
    std::vector<double> times;
    for (int k = 0; k < size; ++k) {
      const double angle = 8 * k / radius;
      const bool wrong = choices.one_in(2);
      const double error = wrong ? scatter : 3;
      points.push_back({5e6 + radius * std::cos(angle) + choices.real(-error, error),
                        radius * std::sin(angle) + choices.real(-error, error)});
      if (error == 0) points.back() = {0, 0};
      times.push_back(k + (wrong ? choices.real(-wrong_time, wrong_time) : 0));
    }
    polls = 0;
    interrupt_hook = [] { ++polls; };
    possible_fixes<2>(points, times, 50);
    interrupt_hook = nullptr;
    return polls + 1;
  };
  for (const double radius : {1.0, 64.0, 1e6}) {
    for (const auto& [scatter, wrong_time] :
         {std::pair(0.0, 0.0), {1e3, 0.0}, {1e6, 0.0}, {1e7, 0.0}, {3.0, 1e4}}) {
      EXPECT_LE(work(40'000, radius, scatter, wrong_time),
                20 * work(4'000, radius, scatter, wrong_time));
    }
  }
}

}  // namespace
}  // namespace frechet::test

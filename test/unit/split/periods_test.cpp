#include "kernel/split/periods.h"

#include <gtest/gtest.h>

#include "kernel/base/interrupt.h"
#include "support/trips.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

TEST(Splitting, AgreesWithTheTrueSpanOfEveryRun) {
  int cases = 0;
  int judged = 0;
  for (const auto check : {check_splitting<2>, check_splitting<3>}) {
    for_all(1500, [&](Choices& choices) {
      ++cases;
      judged += check(choices, choices.pick({3, 10, 30})) ? 1 : 0;
    });
  }
  EXPECT_GT(judged, 0.9 * cases);
}

// Standing, creeping and driving, with windows of up to all the fixes. Work is counted, not timed.
TEST(Splitting, ReportsBoundedWorkForEachFix) {
  constexpr int kFixes = 50'000;
  static int64_t polls;
  for (const double speed : {0.0, 0.001, 0.1, 10.0}) {
    SeededChoices choices(1);
    std::vector<Point<2>> points;
    std::vector<double> times;
    for (int k = 0; k < kFixes; ++k) {
      points.push_back({speed * k + choices.real(0, 1), choices.real(0, 1)});
      times.push_back(k);
    }
    polls = 0;
    interrupt_hook = [] { ++polls; };
    const std::vector<Period> periods = split_into_periods<2>(points, times, 25, 60);
    interrupt_hook = nullptr;
    EXPECT_LE(polls * kWorkBetweenPolls, 100 * kFixes);
    ASSERT_EQ(periods.size(), 1U);
    EXPECT_EQ(periods[0].kind, speed < 1 ? Period::kStop : Period::kMove);
  }
}

}  // namespace
}  // namespace frechet::test

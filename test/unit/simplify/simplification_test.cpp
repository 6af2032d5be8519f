#include <gtest/gtest.h>

#include <numeric>

#include "kernel/base/interrupt.h"
#include "support/simplifying.h"
#include "support/timed_simplifying.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

TEST(Simplification, KeepsTheGuaranteeExactlyAndNoVertexForRounding) {
  for_all_pairs({600, 40, 4}, [](const auto& pair, Choices& choices) {
    check_simplifying<std::decay_t<decltype(pair)>::kDim>(pair.lines.a, choices);
  });
}

TEST(Simplification, KeepsTheGuaranteeOnTheGlobe) {
  for_all_polylines({300, 12, 0}, plain_pair, [](const PolylinePair& lines, int, Choices& choices) {
    check_simplifying_on_globe(lines.a, choices);
  });
}

TEST(Simplification, KeepsTheLimitOnTimeExactlyAndNoVertexForRounding) {
  for_all(3000, check_timed_simplifying);
}

TEST(Simplification, KeepsTheLimitOnTimeOnTheGlobe) {
  for_all(1500, check_timed_simplifying_on_globe);
}

TEST(Simplification, TakesNoShortcutToTheAntipode) {
  const std::vector<Point<2>> degrees = {{0, 0}, {90, 0}, {180, 0}};
  EXPECT_EQ(simplify_within(GlobeCurve(degrees.data(), 3), kInfinity), (std::vector{0, 1, 2}));
}

// A stop, and a straight line with a corner. Work is counted, not timed.
TEST(Simplification, WorksAboutLinearly) {
  static int polls;
  const auto work = [](int size, bool stop, double tolerance, double seconds) {
    SeededChoices choices(1);
    std::vector<Point<2>> line;
    for (int k = 0; k < size; ++k) {
      line.push_back(stop ? Point<2>{choices.real(-1, 1), choices.real(-1, 1)}
                          : Point<2>{1.0 * k, std::max(k - 0.7 * size, 0.0)});
    }
    std::vector<double> times(size);
    std::iota(times.begin(), times.end(), 0);
    polls = 0;
    interrupt_hook = [] { ++polls; };
    simplify_within(Curve<2>(line), tolerance, {seconds, times.data()});
    interrupt_hook = nullptr;
    return polls + 1;
  };
  for (const bool stop : {true, false}) {
    for (const double tolerance : {0.5, 1.3, 3.0}) {
      for (const double seconds : {kInfinity, 2.0}) {
        EXPECT_LE(work(80'000, stop, tolerance, seconds),
                  16 * work(10'000, stop, tolerance, seconds));
      }
    }
  }
}

}  // namespace
}  // namespace frechet::test

// Answers worked out on paper, which check the judge as well as the kernel. Most stand for faults
// that users have met in other tools.
#include <gtest/gtest.h>

#include "support/curves.h"

namespace frechet::test {
namespace {

template <int Dim = 2>
void expect_distance(const Polyline& a, const Polyline& b, double expected) {
  EXPECT_EQ(CurvePair<Dim>({a, b}).confirmed_distance(), expected);
  EXPECT_EQ(CurvePair<Dim>({b, a}).confirmed_distance(), expected);
  EXPECT_TRUE(within(curve_of<Dim>(a), curve_of<Dim>(b), expected));
  EXPECT_TRUE(expected == 0 || !within(curve_of<Dim>(a), curve_of<Dim>(b), next_down(expected)));
}

double confirmed_subcurve_distance(const Polyline& track, const Polyline& route) {
  return CurvePair<2>({track, route}).confirmed_subcurve_distance();
}

TEST(KnownAnswers, AVertexOnASegmentChangesNothing) {
  expect_distance({{0, 0}, {100, 0}}, {{0, 0}, {50, 0}, {100, 0}}, 0);
}

TEST(KnownAnswers, AVertexMatchesTheMiddleOfASegment) {
  expect_distance({{0, 0}, {100, 0}}, {{0, 0}, {50, 50}, {100, 0}}, 50);
}

TEST(KnownAnswers, BacktrackingCostsHalfItsLength) {
  expect_distance({{0, 0}, {10, 0}}, {{0, 0}, {8, 0}, {2, 0}, {10, 0}}, 3);
  expect_distance({{0, 4}, {10, 4}}, {{0, 0}, {8, 0}, {2, 0}, {10, 0}}, 5);
}

TEST(KnownAnswers, TheFirstVerticesCount) {
  expect_distance({{1, 1}, {2, 2}}, {{1, 4}, {2, 3}}, 3);
}

TEST(KnownAnswers, CollinearCurvesWithRepeatedVertices) {
  const Polyline a = {{0, 0}, {30, 40}, {21, 28}, {3, 4}, {36, 48}};
  const Polyline b = {{0, 0}, {18, 24}, {18, 24}, {12, 16}, {21, 28}, {21, 28}, {30, 40}, {36, 48}};
  expect_distance(a, b, 20);
  EXPECT_FALSE(within(curve_of(a), curve_of(b), 15));
  EXPECT_FALSE(within(curve_of(a), curve_of(b), 19.9));
}

TEST(KnownAnswers, ManyCopiesOfOneVertex) {
  const Curve<2> a = curve_of(Polyline(100'000, {1, 2}));
  const Curve<2> b = curve_of(Polyline(1'000, {1, 6}));
  EXPECT_EQ(distance(a, b), 4);
  EXPECT_EQ(subcurve_distance(a, b), 4);
  EXPECT_FALSE(within(a, b, next_down(4)));
}

TEST(KnownAnswers, CurvesFarApart) {
  expect_distance({{0, 0}, {10, 0}}, {{0, 1e7}, {5, 1e7 + 1}, {10, 1e7}}, 1e7 + 1);
}

TEST(KnownAnswers, HeightCountsOnlyIn3D) {
  const Polyline low = {{0, 0, 0}, {3, 1, 0}, {7, 0, 0}};
  const Polyline high = {{0, 0, 5}, {3, 1, 5}, {7, 0, 5}};
  EXPECT_EQ(distance(curve_of<2>(low), curve_of<2>(high)), 0);
  expect_distance<3>(low, high, 5);
}

TEST(KnownAnswers, APointIsAsFarAsTheFarthestVertex) {
  expect_distance({{0, 0}}, {{1, 0}, {3, 4}, {0, 1}}, 5);
  expect_distance<3>({{0, 0, 0}}, {{2, 3, 6}}, 7);
}

TEST(KnownAnswers, IrrationalDistancesRoundUp) {
  // The nearest double lies above the root of 2, and below the root of 3.
  expect_distance({{0, 0}}, {{1, 1}}, std::sqrt(2.0));
  expect_distance<3>({{0, 0, 0}}, {{1, 1, 1}}, next_up(std::sqrt(3.0)));
}

TEST(KnownAnswers, TheLimitsOfDoubles) {
  constexpr double kTiny = DBL_TRUE_MIN;
  expect_distance({{0, 0}}, {{kTiny, kTiny}}, 2 * kTiny);
  expect_distance({{-1e60, 0}}, {{1e60, 0}}, 2e60);
  expect_distance({{-1e60, 0}, {1e60, 0}}, {{-1e60, 0}, {0, kTiny}, {1e60, 0}}, kTiny);
  expect_distance({{0.0, -0.0}, {1, 1}}, {{-0.0, 0.0}, {1, 1}}, 0);
}

TEST(KnownAnswers, PartsOfATrack) {
  const Polyline track = {{0, 0}, {10, 0}, {10, 10}};
  EXPECT_EQ(confirmed_subcurve_distance(track, {{3, 1}, {7, 1}}), 1);
  EXPECT_EQ(confirmed_subcurve_distance(track, {{5, 0}, {10, 0}, {10, 5}}), 0);
  EXPECT_EQ(confirmed_subcurve_distance(track, {{12, 5}}), 2);
  // Against the track's direction, the best part is a single point.
  EXPECT_EQ(confirmed_subcurve_distance(track, {{7, 0}, {3, 0}}), 2);
  EXPECT_EQ(confirmed_subcurve_distance({{0, 0}}, {{1, 0}, {3, 4}}), 5);
}

}  // namespace
}  // namespace frechet::test

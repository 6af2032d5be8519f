// For each rule of the paper's two definitions, a certificate that breaks only that rule.
#include "kernel/certificate/verifier.h"

#include <gtest/gtest.h>

#include <climits>

#include "support/curves.h"

namespace frechet::test {
namespace {

constexpr bool kYes = true;
constexpr bool kNo = false;

Step corner(int i, int j) {
  return {CertifiedLocation::at_vertex(i), CertifiedLocation::at_vertex(j)};
}

// A root, on a segment of the first curve, of the disc around the second curve's vertex `j`.
Step root(CertifiedLocation::Kind kind, int segment, int j) {
  return {CertifiedLocation{kind, segment, j}, CertifiedLocation::at_vertex(j)};
}

// Checks the mirror image too, in which the curves trade places.
bool accepts(const PolylinePair& pair, double distance, bool claim, std::vector<Step> steps) {
  const CurvePair<2> curves(pair);
  const bool accepted = verify(curves.a, curves.b, distance, {claim, steps});
  for (Step& step : steps) std::swap(step[0], step[1]);
  if (claim == kNo) std::reverse(steps.begin(), steps.end());
  EXPECT_EQ(verify(curves.b, curves.a, distance, {claim, steps}), accepted);
  return accepted;
}

// At distance 1.
const PolylinePair kParallel = {{{0, 0}, {10, 0}, {20, 0}, {30, 0}},
                                {{0, 1}, {10, 1}, {20, 1}, {30, 1}}};
// At distance 4, where the middle vertex's disc is tangent to the segment.
const PolylinePair kPeak = {{{0, 0}, {20, 0}}, {{0, 0}, {10, 4}, {20, 0}}};
// At distance 3, where the passage between the two inner vertices opens.
const PolylinePair kBacktrack = {{{0, 0}, {10, 0}}, {{0, 0}, {8, 0}, {2, 0}, {10, 0}}};

TEST(Verifier, AnEmptyCertificateProvesNothing) {
  EXPECT_FALSE(accepts(kParallel, 1, kYes, {}));
  EXPECT_FALSE(accepts(kParallel, 0, kNo, {}));
}

TEST(VerifierOfYes, StartsAtTheFirstVertices) {
  const PolylinePair pair = {{{0, 0}, {10, 0}, {20, 0}}, {{10, 0}, {20, 0}}};
  EXPECT_TRUE(accepts(pair, 10, kYes, {corner(0, 0), corner(1, 0), corner(2, 1)}));
  EXPECT_FALSE(accepts(pair, 1, kYes, {corner(1, 0), corner(2, 1)}));
  EXPECT_FALSE(
      accepts(pair, 1, kYes, {root(CertifiedLocation::kEntry, 0, 0), corner(1, 0), corner(2, 1)}));
}

TEST(VerifierOfYes, EndsAtTheLastVertices) {
  const PolylinePair pair = {{{0, 0}, {10, 0}, {20, 0}}, {{0, 0}, {10, 0}}};
  EXPECT_TRUE(accepts(pair, 10, kYes, {corner(0, 0), corner(1, 1), corner(2, 1)}));
  EXPECT_FALSE(accepts(pair, 1, kYes, {corner(0, 0), corner(1, 1)}));
  EXPECT_FALSE(
      accepts(pair, 1, kYes, {corner(0, 0), corner(1, 1), root(CertifiedLocation::kExit, 1, 1)}));
}

TEST(VerifierOfYes, EveryPointIsFree) {
  const std::vector<Step> diagonal = {corner(0, 0), corner(1, 1), corner(2, 2), corner(3, 3)};
  EXPECT_TRUE(accepts(kParallel, 1, kYes, diagonal));
  for (int vertex = 0; vertex < 4; ++vertex) {
    PolylinePair pair = kParallel;
    pair.b[vertex][1] = next_up(1);
    EXPECT_FALSE(accepts(pair, 1, kYes, diagonal)) << vertex;
  }
}

TEST(VerifierOfYes, APointBesideARootIsNotFree) {
  for (const CertifiedLocation::Kind kind :
       {CertifiedLocation::kEntry, CertifiedLocation::kExit, CertifiedLocation::kBeforeEntry,
        CertifiedLocation::kAfterExit}) {
    EXPECT_EQ(accepts(kPeak, 5, kYes, {corner(0, 0), root(kind, 0, 1), corner(1, 2)}),
              kind == CertifiedLocation::kEntry || kind == CertifiedLocation::kExit);
  }
}

TEST(VerifierOfYes, AStraightStepPassesOnlyFreeVertices) {
  // The first curve waits at its only vertex, or at a root in the middle of its segment.
  const PolylinePair at_vertex = {{{0, 0}}, Polyline(5, {0, 1})};
  const PolylinePair at_root = {{{-9, 0}, {9, 0}},
                                {{-9, 0}, {0, 1}, {0, 1}, {0, 1}, {0, 1}, {9, 0}}};
  const std::vector<Step> waiting = {corner(0, 0), root(CertifiedLocation::kEntry, 0, 1),
                                     root(CertifiedLocation::kEntry, 0, 4), corner(1, 5)};
  EXPECT_TRUE(accepts(at_vertex, 1, kYes, {corner(0, 0), corner(0, 4)}));
  EXPECT_TRUE(accepts(at_root, 1, kYes, waiting));
  for (const int vertex : {1, 2, 3}) {
    PolylinePair pair = at_vertex;
    pair.b[vertex][1] = next_up(1);
    EXPECT_FALSE(accepts(pair, 1, kYes, {corner(0, 0), corner(0, 4)})) << vertex;
  }
  for (const int vertex : {2, 3}) {
    PolylinePair pair = at_root;
    pair.b[vertex] = {5, 0};
    EXPECT_FALSE(accepts(pair, 1, kYes, waiting)) << vertex;
  }
}

TEST(VerifierOfYes, AStraightStepBetweenRootsChecksTheVertexBetween) {
  const std::vector<Step> steps = {corner(0, 0), root(CertifiedLocation::kExit, 0, 0),
                                   root(CertifiedLocation::kEntry, 1, 0), corner(2, 0)};
  EXPECT_TRUE(accepts({{{0, 0}, {2, 0}, {0, 0}}, {{0, 0}}}, 2, kYes, steps));
  EXPECT_FALSE(accepts({{{0, 0}, {2, 0}, {0, 0}}, {{0, 0}}}, 1, kYes, steps));
}

TEST(VerifierOfYes, ADiagonalStepStaysInOneCell) {
  EXPECT_TRUE(
      accepts(kPeak, 4, kYes, {corner(0, 0), root(CertifiedLocation::kEntry, 0, 1), corner(1, 2)}));
  EXPECT_FALSE(accepts(kPeak, 1, kYes, {corner(0, 0), corner(1, 2)}));
}

TEST(VerifierOfYes, NoStepGoesBack) {
  const std::vector<Step> steps = {corner(0, 0), root(CertifiedLocation::kEntry, 0, 1),
                                   root(CertifiedLocation::kExit, 0, 2), corner(1, 3)};
  EXPECT_TRUE(accepts(kBacktrack, 3, kYes, steps));
  EXPECT_FALSE(accepts(kBacktrack, next_down(3), kYes, steps));
  EXPECT_FALSE(accepts(kParallel, 99, kYes,
                       {corner(0, 0), corner(2, 0), corner(1, 0), corner(3, 0), corner(3, 3)}));
}

TEST(VerifierOfNo, StartsOnTheBottomOrRightAndEndsOnTheTopOrLeft) {
  EXPECT_TRUE(accepts(kParallel, 0, kNo, {corner(1, 0), corner(1, 3)}));
  EXPECT_TRUE(accepts(kParallel, 0, kNo, {corner(0, 0)}));
  // The mirror images break the other half of the rule.
  EXPECT_FALSE(accepts(kParallel, 1, kNo, {corner(1, 2), corner(1, 3)}));
  EXPECT_FALSE(accepts(kParallel, 1, kNo, {corner(0, 3)}));
  // Inside the first segment is not on the left side.
  EXPECT_FALSE(accepts(kPeak, 5, kNo, {corner(1, 1), root(CertifiedLocation::kAfterExit, 0, 1)}));
}

TEST(VerifierOfNo, ItsEndsAreNotFree) {
  EXPECT_TRUE(accepts(kPeak, 1, kNo, {corner(1, 1), corner(0, 1)}));
  EXPECT_FALSE(accepts(kPeak, 1, kNo, {corner(1, 2), corner(1, 1), corner(0, 1)}));
  EXPECT_FALSE(accepts(kPeak, 1, kNo, {corner(1, 1), corner(0, 1), corner(0, 0)}));
  EXPECT_FALSE(accepts(kPeak, 4, kNo, {corner(0, 0)}));
}

TEST(VerifierOfNo, AWallCrossesNoFreePoint) {
  EXPECT_TRUE(accepts(kPeak, next_down(4), kNo, {corner(1, 1), corner(0, 1)}));
  EXPECT_FALSE(accepts(kPeak, 4, kNo, {corner(1, 1), corner(0, 1)}));
  for (const int vertex : {1, 2}) {
    EXPECT_TRUE(accepts(kParallel, next_down(1), kNo, {corner(3, vertex), corner(0, vertex)}));
    EXPECT_FALSE(accepts(kParallel, 1, kNo, {corner(3, vertex), corner(0, vertex)}));
  }
}

std::vector<Step> backtrack_cut(CertifiedLocation::Kind exit, CertifiedLocation::Kind entry) {
  return {corner(1, 2), root(exit, 0, 2), root(entry, 0, 1), corner(0, 1)};
}

TEST(VerifierOfNo, AWallIncludesItsEnds) {
  EXPECT_TRUE(
      accepts(kBacktrack, 2, kNo,
              backtrack_cut(CertifiedLocation::kAfterExit, CertifiedLocation::kBeforeEntry)));
  EXPECT_FALSE(accepts(kBacktrack, 2, kNo,
                       backtrack_cut(CertifiedLocation::kExit, CertifiedLocation::kBeforeEntry)));
  EXPECT_FALSE(accepts(kBacktrack, 2, kNo,
                       backtrack_cut(CertifiedLocation::kAfterExit, CertifiedLocation::kEntry)));
  EXPECT_FALSE(accepts(kBacktrack, 3, kNo,
                       backtrack_cut(CertifiedLocation::kExit, CertifiedLocation::kEntry)));
}

TEST(VerifierOfNo, AJumpGoesToTheLowerRight) {
  const std::vector<Step> cut =
      backtrack_cut(CertifiedLocation::kAfterExit, CertifiedLocation::kBeforeEntry);
  EXPECT_TRUE(accepts(kBacktrack, next_down(3), kNo, cut));
  EXPECT_FALSE(accepts(kBacktrack, 3, kNo, cut));
  EXPECT_FALSE(accepts(kParallel, 1, kNo, {corner(3, 0), corner(0, 3)}));
  EXPECT_FALSE(accepts(kParallel, 1, kNo, {corner(3, 2), corner(0, 1)}));
  EXPECT_FALSE(accepts(kParallel, 1, kNo, {corner(1, 0), corner(2, 3)}));
}

TEST(VerifierOfNo, AWallInsideASegmentIsNotTakenForOneAtItsVertex) {
  // The line at the root crosses free space, and the line at the segment's start does not.
  const PolylinePair pair = {{{0, 0}, {10, 9}, {10, 0}, {20, 0}}, {{0, 0}, {10, 0}, {20, 0}}};
  const CertifiedLocation spot = {CertifiedLocation::kEntry, 1, 1};
  EXPECT_TRUE(accepts(pair, 1, kNo, {corner(1, 0), corner(1, 2)}));
  EXPECT_FALSE(
      accepts(pair, 1, kNo,
              {{spot, CertifiedLocation::at_vertex(0)}, {spot, CertifiedLocation::at_vertex(2)}}));
}

TEST(Verifier, EveryPointLiesOnALineOfTheDiagram) {
  // Both spots exist, but their point is inside the cell, and not free.
  const PolylinePair pair = {{{0, 0}, {10, 0}}, {{0, 0}, {10, 0}}};
  const Step inside = {CertifiedLocation{CertifiedLocation::kExit, 0, 0},
                       CertifiedLocation{CertifiedLocation::kEntry, 0, 1}};
  EXPECT_FALSE(accepts(pair, 1, kYes, {corner(0, 0), inside, corner(1, 1)}));
}

TEST(Verifier, ASpotMustExist) {
  // A cut may jump to the lower right, so here only the spot itself can be at fault.
  const PolylinePair pair = {{{0, 0}, {10, 0}, {10, 0}, {20, -30}},
                             {{5, 0}, {5, 50}, {40, 0}, {-9, 0}}};
  const auto accepts_spot = [&](const CertifiedLocation& spot) {
    return accepts(
        pair, 1, kNo,
        {corner(0, 0), {spot, CertifiedLocation::at_vertex(0)}, corner(3, 0), corner(3, 3)});
  };
  EXPECT_TRUE(accepts_spot({CertifiedLocation::kEntry, 0, 0}));
  EXPECT_FALSE(accepts_spot({CertifiedLocation::kEntry, 0, 1})) << "the disc misses the line";
  EXPECT_FALSE(accepts_spot({CertifiedLocation::kEntry, 0, 2})) << "after the segment";
  EXPECT_FALSE(accepts_spot({CertifiedLocation::kExit, 0, 3})) << "before the segment";
  EXPECT_FALSE(accepts_spot({CertifiedLocation::kEntry, 1, 0})) << "a segment of no length";
  EXPECT_FALSE(accepts_spot({CertifiedLocation::kEntry, 3, 0}))
      << "no segment follows the last vertex";
  for (const int index : {-1, 4, INT_MAX, INT_MIN}) {
    EXPECT_FALSE(accepts_spot(CertifiedLocation::at_vertex(index))) << index;
    EXPECT_FALSE(accepts_spot({CertifiedLocation::kEntry, index, 0})) << index;
    EXPECT_FALSE(accepts_spot({CertifiedLocation::kEntry, 0, index})) << index;
  }
}

}  // namespace
}  // namespace frechet::test

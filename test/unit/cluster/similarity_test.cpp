// No filter in front of frechet_similar may contradict it, and each must rule out what it is for.
#include "kernel/cluster/similarity.h"

#include <gtest/gtest.h>

#include <set>

#include "kernel/base/vectors.h"
#include "kernel/cluster/far_samples.h"
#include "support/sharing.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

template <int Dim>
Lines<Dim> lines_from(const Polyline& line, const std::vector<int>& firsts) {
  std::vector<Point<Dim>> points(line.size());
  std::transform(line.begin(), line.end(), points.begin(), point_of<Dim>);
  return {std::move(points), firsts};
}

template <int Dim>
bool may_be_similar(const Lines<Dim>& a, const Lines<Dim>& b, double distance, double fraction) {
  const std::string key = support_ranges(b, {b, distance}, fraction).encode();
  return ranges_overlap(support_ranges(a, {a, distance}, fraction), IndexKey<Dim>(key).bounds());
}

template <int Dim>
bool samples_pass(const Lines<Dim>& a, const Lines<Dim>& b, double distance, double fraction) {
  const Weights<Dim> weights(a, distance);
  return may_be_covered(Summary<Dim>(a, distance, &weights), b.curve(), 0, distance, fraction);
}

template <int Dim>
bool probes_pass(const Lines<Dim>& a, const Lines<Dim>& b, double distance, double fraction) {
  const Weights<Dim> weights(a, distance);
  return Probes<Dim>(Summary<Dim>(a, distance, &weights), distance)
      .may_be_covered({Summary<Dim>(b, distance, nullptr), distance}, fraction);
}

// The hardest fractions are the coverages themselves, and those just above.
template <int Dim>
Candidacy check_filters(const SharingCase& given, Choices& choices) {
  const Lines<Dim> a = lines_from<Dim>(given.pair.a, given.a_firsts);
  const Lines<Dim> b = lines_from<Dim>(given.pair.b, given.b_firsts);
  const double distance = given.sharing.distance;
  const Sharing sharing = Sharing::by_default(distance, given.sharing.directed);
  const double of_a = coverage(a, {a, distance}, b, sharing);
  const double least = std::min(of_a, coverage(b, {b, distance}, a, sharing));
  REQUIRE(of_a == 0 || samples_pass(a, b, distance, of_a), distance, of_a);
  REQUIRE(of_a == 0 || probes_pass(a, b, distance, of_a), distance, of_a);
  REQUIRE(least == 0 || may_be_similar(a, b, distance, least), distance, least);

  const double fraction = std::clamp(least + choices.pick({0.0, 1e-5, 0.1, -0.1}), 0.01, 1.0);
  SimilarityFilter<Dim> filter(a, {a, distance}, sharing.directed, fraction);
  const SimilarityFilter<Dim> other(b, {b, distance}, sharing.directed, fraction);
  REQUIRE(least < fraction || filter.may_match(other.footprint()), least, fraction);
  // An earlier test must leave nothing behind.
  REQUIRE(filter.test(filter.summary_bytes()) != Candidacy::kNo ||
          !is_covered(a, {a, distance}, a, sharing, fraction));
  const Candidacy answer = filter.test(other.summary_bytes());
  REQUIRE(answer != (least >= fraction ? Candidacy::kNo : Candidacy::kYes), least, fraction);
  return answer;
}

TEST(SimilarityFilter, NeverContradictsTheCoverages) {
  std::set<Candidacy> seen;
  for_all(1500, [&](Choices& choices) {
    const Length length = choices.one_in(8) ? Length::kMedium : Length::kShort;
    if (choices.one_in(3)) {
      const SharingCase given = sharing_case(choices, plain_pair(choices, 2, length));
      seen.insert(check_filters<3>(on_earth(choices, given), choices));
    } else {
      seen.insert(check_filters<2>(sharing_case(choices, any_pair(choices, 2, length)), choices));
    }
  });
  EXPECT_EQ(seen.size(), 3U);
}

// A zigzag of 10,000 vertices, too wide for the usual tolerance, in some number of lines.
Lines<2> zigzag_in(int lines) {
  Polyline zigzag;
  std::vector<int> firsts;
  for (int k = 0; k < 10'000; ++k) zigzag.push_back({10.0 * k, 2.0 * (k % 2)});
  for (int line = 0; line <= lines; ++line) firsts.push_back(line * (10'000 / lines));
  return lines_from<2>(zigzag, firsts);
}

TEST(SimilarityFilter, KeepsLittleOfALongRow) {
  for (const auto& [count, answer] : {std::pair(1, Candidacy::kYes), {1000, Candidacy::kMaybe}}) {
    const Lines<2> lines = zigzag_in(count);
    SimilarityFilter<2> filter(lines, {lines, 10}, /*directed=*/true, 0.8);
    EXPECT_LT(filter.summary_bytes().size(), 42'000U);
    EXPECT_EQ(filter.test(filter.summary_bytes()), answer);
  }
}

// A quarter of the road is near the zigzag's tips, but only 12 at a time, and a path must span 40.
TEST(FarSamples, RuleOutBriefContacts) {
  Polyline tips;
  for (int k = 0; k <= 40; ++k) tips.push_back({25.0 * k, k % 2 == 0 ? 100.0 : 8.0});
  const Curve<2> zigzag = curve_of(tips);
  const Curve<2> road = curve_of({{0, 0}, {1000, 0}});
  const Curve<2> on_rim = curve_of({{0, 10}, {1000, 10}});
  EXPECT_FALSE(samples_pass(Lines(road), Lines(zigzag), 10, 0.1));
  EXPECT_TRUE(samples_pass(Lines(road), Lines(on_rim), 10, 1));
}

// A probe may lie an eighth of the distance further out than the point that it stands for.
TEST(Footprint, HoldsAllThatIsNear) {
  SeededChoices choices(1);
  const auto random_vertex = [&](double size) {
    return Vertex{choices.real(-size, size), choices.real(-size, size), choices.real(-size, size)};
  };
  for (int round = 0; round < 300; ++round) {
    Polyline line = {random_vertex(1000), random_vertex(1000), random_vertex(1000)};
    line.push_back(
        vector_sum(line.back(), Vertex{choices.pick({0.0, 500.0}), choices.real(-3, 3), 0}));
    const Lines<3> lines = lines_from<3>(line, {0, 4});
    const double distance = choices.pick({1e-3, 10.0, 100.0, 1e4});
    const Footprint<3> footprint(Summary<3>(lines, distance, nullptr), distance);
    for (int k = 0; k < 300; ++k) {
      const Point<3> offset = scaled_to(point_of<3>(random_vertex(1)), 1.125 * distance);
      ASSERT_TRUE(footprint.may_hold(vector_sum(lines.curve().at(choices.real(0, 3)), offset)))
          << round;
    }
  }
}

// The detour leaves out the second half of the road.
TEST(Footprint, RulesOutADetour) {
  const Curve<2> road = curve_of({{0, 0}, {1000, 0}});
  const Curve<2> detour = curve_of({{0, 0}, {500, 0}, {500, 200}, {1000, 200}, {1000, 0}});
  EXPECT_FALSE(probes_pass(Lines(road), Lines(detour), 10, 0.7));
  EXPECT_TRUE(probes_pass(Lines(road), Lines(detour), 10, 0.5));
}

TEST(SupportRanges, PartJustBeyondTheDistance) {
  for (const double north : {0.0, 3.0, 0x1p15}) {
    const Curve<2> road = curve_of({{0, north}, {1000, north}});
    const Curve<2> on_rim = curve_of({{0, north + 10}, {1000, north + 10}});
    const Curve<2> beyond = curve_of({{0, north + 10.1}, {1000, north + 10.1}});
    EXPECT_TRUE(may_be_similar(Lines(road), Lines(on_rim), 10, 1));
    EXPECT_FALSE(may_be_similar(Lines(road), Lines(beyond), 10, 0.01));
  }
}

TEST(SupportRanges, TellALineFromALongerOneAroundIt) {
  const Curve<2> whole = curve_of({{0, 0}, {1000, 0}});
  const Curve<2> half = curve_of({{0, 0}, {490, 0}});
  EXPECT_TRUE(may_be_similar(Lines(whole), Lines(half), 10, 0.5));
  EXPECT_FALSE(may_be_similar(Lines(whole), Lines(half), 10, 0.55));
  EXPECT_FALSE(may_be_similar(Lines(half), Lines(whole), 10, 0.55));
}

}  // namespace
}  // namespace frechet::test

// What a key says of shared paths must never contradict the exact answer.
#include <gtest/gtest.h>

#include <random>
#include <set>

#include "support/sharing.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

TEST(SharingQuery, NeverContradictsTheExactAnswer) {
  std::set<std::pair<SharingRelation, Candidacy>> seen;
  for_all(4000, [&](Choices& choices) {
    const auto relation = static_cast<SharingRelation>(choices.below(kSharingRelationCount));
    // Only longer curves have a sketch that differs from them.
    const Length length = choices.one_in(40)  ? Length::kLong
                          : choices.one_in(3) ? Length::kMedium
                                              : Length::kShort;
    if (choices.one_in(3)) {
      const SharingCase given = sharing_case(choices, plain_pair(choices, 2, length));
      seen.emplace(relation, check_sharing_query<3>(on_earth(choices, given), relation, choices));
    } else {
      const SharingCase given = sharing_case(choices, any_pair(choices, 2, length));
      seen.emplace(relation, check_sharing_query<2>(given, relation, choices));
    }
  });
  EXPECT_EQ(seen.size(), 3U * kSharingRelationCount);
}

// Full of tangents, repeated vertices, vertices on a disc's rim, and spans that tie.
TEST(SharingQuery, NeverContradictsTheExactAnswerOnAGrid) {
  for_all(8000, [](Choices& choices) {
    PolylinePair pair;
    for (Polyline* line : {&pair.a, &pair.b}) {
      line->resize(choices.between(1, 8));
      for (Vertex& vertex : *line) vertex = {choices.below(9) * 1.0, choices.below(5) * 1.0};
    }
    SharingCase given = sharing_case(choices, pair);
    const double distance = choices.pick({1.0, 0.5, 2.0, 5.0});
    given.sharing.min_span = given.sharing.min_span / given.sharing.distance * distance;
    given.sharing.distance = distance;
    const auto relation = static_cast<SharingRelation>(choices.below(kSharingRelationCount));
    if (choices.one_in(3)) {
      check_sharing_query<3>(on_earth(choices, given), relation, choices);
    } else {
      check_sharing_query<2>(given, relation, choices);
    }
  });
}

// Two noisy recordings of one winding road, with stops, detours and ends of their own.
PolylinePair two_recordings(Choices& choices) {
  std::mt19937 random(choices.below(1 << 30));
  const auto around = [&](double reach) {
    return reach * (static_cast<double>(random()) * 0x1p-31 - 1);
  };
  Polyline road = {{0, 0}};
  double heading = 0;
  for (int k = choices.between(100, 900); k > 0; --k) {
    heading += around(random() % 25 == 0 ? 2.5 : 0.1);
    road.push_back(
        {road.back()[0] + 10 * std::cos(heading), road.back()[1] + 10 * std::sin(heading)});
  }
  PolylinePair pair;
  for (Polyline* line : {&pair.a, &pair.b}) {
    const double noise = choices.pick({0.0, 1.0, 4.0, 12.0});
    const int size = static_cast<int>(road.size());
    double detour = 0;
    for (int k = choices.below(size / 5), end = size - choices.below(size / 5); k < end; ++k) {
      if (random() % (detour == 0 ? 300 : 20) == 0) detour = detour == 0 ? around(100) : 0;
      for (int fixes = random() % 150 == 0 ? 60 : 1; fixes > 0; --fixes)
        line->push_back({road[k][0] + detour + around(noise), road[k][1] + around(noise)});
    }
  }
  return pair;
}

// Such rows have fine sketches, and errors that are a good part of the distance.
TEST(SharingQuery, SettlesMostRecordingsRightly) {
  std::array<int, 3> by_answer{};
  for_all(900, [&](Choices& choices) {
    PolylinePair pair = two_recordings(choices);
    if (choices.one_in(4)) pair.b = reversed(pair.b);
    const double distance = choices.pick({10.0, 25.0, 50.0});
    const bool directed = !choices.one_in(3);
    const Sharing sharing = choices.one_in(3)
                                ? Sharing::by_default(distance, directed)
                                : Sharing::with_min_span(distance, choices.real(0, 2000), directed);
    const SharingCase given = {
        pair, {0, static_cast<int>(pair.a.size())}, {0, static_cast<int>(pair.b.size())}, sharing};
    const auto relation = static_cast<SharingRelation>(choices.below(kSharingRelationCount));
    ++by_answer[static_cast<int>(
        choices.one_in(2) ? check_sharing_query<3>(on_earth(choices, given), relation, choices)
                          : check_sharing_query<2>(given, relation, choices))];
  });
  const auto [no, maybe, yes] = by_answer;
  EXPECT_GT(no + yes, maybe);
}

TEST(SharingQuery, TellsARouteFromItsReverse) {
  const Curve<2> route = curve_of({{0, 0}, {900, 0}, {900, 700}, {2000, 800}});
  const Lines<2> query(route);
  const Weights<2> weights(query, 50);
  const std::string back =
      IndexKey<2>::encode(curve_of({{2000, 810}, {890, 710}, {890, 10}, {0, 10}}), 0);
  for (const bool directed : {false, true}) {
    for (int relation = 0; relation < kSharingRelationCount; ++relation) {
      SharingQuery<2> search(query, static_cast<SharingRelation>(relation),
                             Sharing::by_default(50, directed), 0.8, &weights);
      EXPECT_EQ(search.test(IndexKey<2>(back)), directed ? Candidacy::kNo : Candidacy::kYes)
          << relation;
    }
  }
}

}  // namespace
}  // namespace frechet::test

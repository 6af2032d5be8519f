// Penalties and page splits.
#include "kernel/index/split.h"

#include <gtest/gtest.h>

#include <numeric>

#include "unit/property.h"

namespace frechet::test {
namespace {

using Keys = std::vector<KeyBounds<2>>;

KeyBounds<2> bounds_of(const Polyline& line, int32_t srid = 0) {
  return IndexKey<2>(IndexKey<2>::encode(curve_of(line), srid)).bounds();
}

KeyBounds<2> trip_to(double x, int32_t srid = 0) { return bounds_of({{0, 0}, {x, 1}}, srid); }

// Rows and inner keys of any scale. Only if `mixed`, of several SRIDs or of no curve.
KeyBounds<2> any_bounds(Choices& choices, bool mixed) {
  KeyBounds<2> bounds;
  for (int rows = choices.between(mixed ? 0 : 1, 2); rows > 0; --rows) {
    bounds.extend(bounds_of(any_pair(choices, 2, Length::kShort).a, mixed ? choices.below(2) : 0));
  }
  return bounds;
}

std::vector<int> smaller_side(const Split& split) {
  const auto cut = split.order.begin() + split.left_count;
  std::vector<int> side = 2 * split.left_count <= static_cast<int>(split.order.size())
                              ? std::vector<int>(split.order.begin(), cut)
                              : std::vector<int>(cut, split.order.end());
  std::sort(side.begin(), side.end());
  return side;
}

TEST(IndexSplit, PenaltiesAreFiniteAndNotNegative) {
  for_all(2000, [](Choices& choices) {
    const KeyBounds<2> existing = any_bounds(choices, choices.one_in(2));
    const float penalty = insertion_penalty(existing, any_bounds(choices, choices.one_in(2)));
    REQUIRE(std::isfinite(penalty) && penalty >= 0, penalty);
  });
}

TEST(IndexSplit, PenaltiesPreferNearPagesOfTheSameKind) {
  const KeyBounds<2> row = trip_to(10);
  EXPECT_LT(insertion_penalty(trip_to(11), row), insertion_penalty(trip_to(20), row));
  EXPECT_LT(insertion_penalty(trip_to(1e50), row), insertion_penalty(trip_to(10, 4326), row));
  EXPECT_LT(insertion_penalty(trip_to(1e50), row), insertion_penalty(KeyBounds<2>(), row));
  EXPECT_LT(insertion_penalty(KeyBounds<2>(), KeyBounds<2>()),
            insertion_penalty(row, KeyBounds<2>()));
}

TEST(IndexSplit, PutsEveryKeyOnOneOfTwoPages) {
  for_all(500, [](Choices& choices) {
    const bool mixed = choices.one_in(3);
    const int count = choices.between(2, 60);
    SeededChoices bulk(choices);
    Keys keys;
    for (int k = 0; k < count; ++k) keys.push_back(any_bounds(bulk, mixed));
    const Split split = choose_split(keys);
    std::vector<int> all(count);
    std::iota(all.begin(), all.end(), 0);
    REQUIRE(std::is_permutation(all.begin(), all.end(), split.order.begin(), split.order.end()));
    const int least = mixed ? 1 : std::max(count / 5, 1);
    REQUIRE(split.left_count >= least && count - split.left_count >= least, split.left_count,
            count);
  });
}

TEST(IndexSplit, HalvesIdenticalKeys) {
  EXPECT_EQ(choose_split(Keys(100, trip_to(1))).left_count, 50);
  EXPECT_EQ(choose_split(Keys(100, trip_to(1e60))).left_count, 50);
  EXPECT_EQ(choose_split(Keys(100)).left_count, 50);
}

TEST(IndexSplit, SeparatesClustersThatShareTheirStart) {
  const Keys keys = {trip_to(1), trip_to(100), trip_to(2), trip_to(101), trip_to(3)};
  EXPECT_EQ(smaller_side(choose_split(keys)), (std::vector<int>{1, 3}));
}

TEST(IndexSplit, SeparatesOtherSridsAndRowsThatAreNoCurves) {
  for (const KeyBounds<2>& stranger : {trip_to(4, 4326), KeyBounds<2>()}) {
    Keys keys;
    for (int k = 0; k < 10; ++k) keys.push_back(k == 4 ? stranger : trip_to(k));
    EXPECT_EQ(smaller_side(choose_split(keys)), std::vector<int>{4});
  }
}

TEST(IndexOrder, IsATotalOrderThatKeepsNeighboursTogether) {
  const Keys keys = {trip_to(-1e60), trip_to(-3),  trip_to(0),    trip_to(1e-40),   trip_to(1),
                     trip_to(1.5),   trip_to(100), trip_to(1e60), trip_to(1, 4326), KeyBounds<2>()};
  for (size_t i = 0; i < keys.size(); ++i) {
    for (size_t j = 0; j < keys.size(); ++j) {
      EXPECT_EQ(compare_keys(keys[i], keys[j]), (i > j) - (i < j)) << i << " " << j;
    }
  }
}

TEST(IndexOrder, RanksDifferencesByTheirAbsoluteSize) {
  // The second landmarks differ in a higher bit of their floats, but by less.
  KeyBounds<2> x = trip_to(1);
  KeyBounds<2> y = x;
  x.low[0] = 1024;
  y.low[0] = 1040;
  x.low[1] = 4;
  y.low[1] = 1;
  EXPECT_LT(compare_keys(x, y), 0);
}

}  // namespace
}  // namespace frechet::test

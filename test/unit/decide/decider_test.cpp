// The decider, whole and in parts, against the judge.
#include <gtest/gtest.h>

#include <climits>
#include <set>

#include "support/variants.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

constexpr std::array kFilters = {Stage::kBoundingBox, Stage::kIdentical, Stage::kGreedy,
                                 Stage::kEqualTime, Stage::kNegative};
constexpr std::array kOptionalRules = {Rule::kII, Rule::kIIIa, Rule::kIIIb, Rule::kIIIc, Rule::kIV};

// All rules, none, each one off, and some at random.
std::vector<unsigned> rule_sets(Choices& choices) {
  std::vector<unsigned> sets = {kAll, 0, static_cast<unsigned>(choices.below(1 << kRuleCount))};
  for (const Rule rule : kOptionalRules) sets.push_back(~bit(rule));
  return sets;
}

TEST(Decider, WithinAgreesWithTheJudge) {
  for_all_pairs({3000, 150, 12}, [](const auto& pair, Choices& choices) {
    const double critical = pair.confirmed_distance();
    for (const double delta : distances_around(choices, pair.lines, critical)) {
      REQUIRE(within(pair.a, pair.b, delta) == (delta >= critical), delta, critical);
      REQUIRE(within(pair.b, pair.a, delta) == (delta >= critical), delta, critical);
    }
    REQUIRE(within(pair.a, pair.b, kInfinity) && within(pair.a, pair.b, DBL_MAX));
  });
}

TEST(Decider, ContainsAgreesWithTheJudge) {
  for_all_pairs({2000, 80, 5}, [](const auto& pair, Choices& choices) {
    const double critical = pair.confirmed_subcurve_distance();
    for (const double delta : distances_around(choices, pair.lines, critical)) {
      REQUIRE(contains(pair.a, pair.b, delta) == (delta >= critical), delta, critical);
      for (const unsigned rules : rule_sets(choices)) {
        REQUIRE(contains_with({0, rules}, pair.a, pair.b, delta).close == (delta >= critical),
                delta, critical, rules);
      }
    }
    REQUIRE(contains(pair.a, pair.b, kInfinity));
  });
}

TEST(Decider, EachFilterAloneIsSound) {
  for_all_pairs({1500, 60, 3}, [](const auto& pair, Choices& choices) {
    const double critical = pair.confirmed_distance();
    for (const double delta : distances_around(choices, pair.lines, critical)) {
      for (const Stage filter : kFilters) {
        const Outcome outcome = decide_with({bit(filter), kAll}, pair.a, pair.b, delta);
        REQUIRE(outcome.close == (delta >= critical), delta, critical, filter, outcome.stage);
        REQUIRE(outcome.stage == filter || outcome.stage == Stage::kEndPoints ||
                outcome.stage == Stage::kComplete);
      }
    }
  });
}

TEST(Decider, TheCompleteDeciderNeedsNoFilterAndNoOptionalRule) {
  for_all_pairs({2000, 80, 4}, [](const auto& pair, Choices& choices) {
    const double critical = pair.confirmed_distance();
    for (const double delta : distances_around(choices, pair.lines, critical)) {
      for (const unsigned rules : rule_sets(choices)) {
        const Outcome outcome = decide_with({0, rules}, pair.a, pair.b, delta);
        REQUIRE(outcome.close == (delta >= critical), delta, critical, rules);
        REQUIRE((outcome.rules_used & ~rules & ~bit(Rule::kI)) == 0, rules, outcome.rules_used);
      }
    }
  });
}

TEST(Decider, TheLowestTraversalAloneAgreesWithTheJudge) {
  for_all_pairs({3000, 150, 10}, [](const auto& pair, Choices& choices) {
    const double critical = pair.confirmed_distance();
    for (const double delta : distances_around(choices, pair.lines, critical)) {
      const Outcome outcome =
          decide_with({bit(Stage::kLowestTraversal), kAll, INT_MAX}, pair.a, pair.b, delta);
      REQUIRE(outcome.close == (delta >= critical) && outcome.boxes == 0, delta, critical);
    }
  });
}

// The paper's decider takes over wherever the budget happens to end.
TEST(Decider, TheTwoDecidersAgreeOnLongCurvesAtAnyBudget) {
  for_all_pairs({0, 600, 100}, [](const auto& pair, Choices& choices) {
    const Variant lowest = {bit(Stage::kLowestTraversal), kAll,
                            choices.pick({INT_MAX, choices.below(500)})};
    for (const double delta : distances_around(choices, pair.lines, distance(pair.a, pair.b))) {
      REQUIRE(decide_with(lowest, pair.a, pair.b, delta).close ==
                  decide_with({0, kAll}, pair.a, pair.b, delta).close,
              delta, lowest.work);
    }
    for (const double delta :
         distances_around(choices, pair.lines, subcurve_distance(pair.a, pair.b))) {
      REQUIRE(contains_with(lowest, pair.a, pair.b, delta).close ==
                  contains_with({0, kAll}, pair.a, pair.b, delta).close,
              delta, lowest.work);
    }
  });
}

// Without the judge, many more long pairs fit in the time. The tests above vouch for the variant
// that has no rule and no filter.
TEST(Decider, PruningNeverChangesTheAnswerOnLongCurves) {
  for_all_pairs({0, 400, 40}, [](const auto& pair, Choices& choices) {
    for (const double delta : distances_around(choices, pair.lines, distance(pair.a, pair.b))) {
      const bool expected = decide_with({0, 0}, pair.a, pair.b, delta).close;
      const auto filters = static_cast<unsigned>(choices.below(1 << kStageCount));
      const auto rules = static_cast<unsigned>(choices.below(1 << kRuleCount));
      REQUIRE(within(pair.a, pair.b, delta) == expected, delta);
      REQUIRE(decide_with({0, kAll}, pair.a, pair.b, delta).close == expected, delta);
      REQUIRE(decide_with({filters, rules}, pair.a, pair.b, delta).close == expected, delta,
              filters, rules);
      REQUIRE(contains(pair.a, pair.b, delta) == contains_with({0, 0}, pair.a, pair.b, delta).close,
              delta);
    }
  });
}

// Guards the tests above against generators that miss a part of the decider. Local repair has its
// own tests.
template <int Dim>
void expect_everything_reached() {
  SeededChoices choices(1);
  std::set<std::pair<Stage, bool>> verdicts;
  unsigned rules_used = 0;
  FallbackCounts fallbacks;
  for (int round = 0; round < 1500; ++round) {
    const CurvePair<Dim> pair(
        any_pair(choices, Dim, round % 4 == 0 ? Length::kMedium : Length::kShort));
    for (const double delta : distances_around(choices, pair.lines, distance(pair.a, pair.b))) {
      const FallbackCounts before = fallback_counts;
      const Outcome outcome = decide_with({~bit(Stage::kLocalRepair), kAll}, pair.a, pair.b, delta);
      verdicts.emplace(outcome.stage, outcome.close);
      const Outcome hurried =
          decide_with({~bit(Stage::kLocalRepair), kAll, 0}, pair.a, pair.b, delta);
      verdicts.emplace(hurried.stage, hurried.close);
      rules_used |= hurried.rules_used;
      fallbacks.long_double += fallback_counts.long_double - before.long_double;
      fallbacks.exact += fallback_counts.exact - before.exact;
    }
  }
  const std::set<std::pair<Stage, bool>> possible = {
      {Stage::kEndPoints, false},       {Stage::kBoundingBox, false},   {Stage::kBoundingBox, true},
      {Stage::kIdentical, true},        {Stage::kGreedy, true},         {Stage::kEqualTime, true},
      {Stage::kNegative, false},        {Stage::kComplete, false},      {Stage::kComplete, true},
      {Stage::kLowestTraversal, false}, {Stage::kLowestTraversal, true}};
  EXPECT_EQ(verdicts, possible);
  EXPECT_EQ(rules_used, (1U << kRuleCount) - 1);
  EXPECT_GT(fallbacks.long_double, 0);
  EXPECT_GT(fallbacks.exact, 0);
}

TEST(Decider, EveryStageRuleAndFallbackIsReached) {
  expect_everything_reached<2>();
  expect_everything_reached<3>();
}

TEST(Decider, EachOptionalRuleSavesBoxes) {
  const auto boxes = [](unsigned rules) {
    SeededChoices choices(2);
    int total = 0;
    for (int round = 0; round < 40; ++round) {
      const CurvePair<2> pair(plain_pair(choices, 2, Length::kLong));
      total += decide_with({0, rules}, pair.a, pair.b, 1.01 * distance(pair.a, pair.b)).boxes;
    }
    return total;
  };
  const int with_all = boxes(kAll);
  for (const Rule rule : kOptionalRules) {
    EXPECT_GT(boxes(~bit(rule)), with_all) << "rule " << static_cast<int>(rule);
  }
}

}  // namespace
}  // namespace frechet::test

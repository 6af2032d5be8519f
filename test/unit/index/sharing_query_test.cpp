// What a key says of shared paths must never contradict the exact answer.
#include <gtest/gtest.h>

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
  // No key shows that a row is similar.
  EXPECT_EQ(seen.size(), 3U * kSharingRelationCount - 1);
}

}  // namespace
}  // namespace frechet::test

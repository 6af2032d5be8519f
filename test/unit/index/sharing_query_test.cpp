// What a key says of shared paths must never contradict the exact answer.
#include <gtest/gtest.h>

#include <set>

#include "support/sharing.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

TEST(SharingQuery, NeverContradictsTheExactAnswer) {
  std::set<std::pair<SharingMatch, Candidacy>> seen;
  for_all(4000, [&](Choices& choices) {
    const auto match = static_cast<SharingMatch>(choices.below(kSharingMatchCount));
    // Only longer curves have a sketch that differs from them.
    const Length length = choices.one_in(40)  ? Length::kLong
                          : choices.one_in(3) ? Length::kMedium
                                              : Length::kShort;
    if (choices.one_in(3)) {
      const SharingCase given = sharing_case(choices, plain_pair(choices, 2, length));
      seen.emplace(match, check_sharing_query<3>(on_earth(choices, given), match, choices));
    } else {
      const SharingCase given = sharing_case(choices, any_pair(choices, 2, length));
      seen.emplace(match, check_sharing_query<2>(given, match, choices));
    }
  });
  // No key shows that a row is similar.
  EXPECT_EQ(seen.size(), 3U * kSharingMatchCount - 1);
}

}  // namespace
}  // namespace frechet::test

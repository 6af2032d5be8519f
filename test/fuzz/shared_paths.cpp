// Shared paths against their definition, and the index's keys against them.
#include "support/sharing.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace frechet;
  test::ByteChoices choices(data, size);
  const auto match = static_cast<SharingRelation>(choices.below(kSharingRelationCount));
  const test::SharingCase given = test::sharing_case(choices, test::fuzzed_pair(choices, 2));
  test::check_shared_paths<2>(given, choices);
  test::check_sharing_query<2>(given, match, choices);
  return 0;
}

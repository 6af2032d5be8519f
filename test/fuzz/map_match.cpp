// Map matching against a search through all short walks.
#include "support/networks.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace frechet::test;
  ByteChoices choices(data, size);
  check_guarantee<2>(matching_case(choices, 2), choices);
  return 0;
}

// Cleaning and splitting, against brute force.
#include "support/trips.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace frechet::test;
  ByteChoices choices(data, size);
  const bool on_globe = choices.one_in(2);
  if (choices.one_in(2)) {
    (on_globe ? check_cleaning<3> : check_cleaning<2>)(choices, 80);
  } else {
    (on_globe ? check_splitting<3> : check_splitting<2>)(choices, 12);
  }
  return 0;
}

// The entry point of the fuzzers that check a property of two curves.
#pragma once

#include <cstdio>

#include "support/curves.h"
#include "support/generators.h"

namespace frechet::test {

// `property` takes a CurvePair of either dimension, and the source of any further choices. The pair
// is shown if it throws.
template <class Property>
int fuzz_pair(const uint8_t* data, size_t size, const Property& property) {
  ByteChoices choices(data, size);
  const int dimensions = choices.one_in(2) ? 3 : 2;
  const PolylinePair lines = fuzzed_pair(choices, dimensions);
  try {
    with_curves(lines, dimensions, [&](const auto& pair) { property(pair, choices); });
  } catch (...) {
    std::fputs(describe(lines).c_str(), stderr);
    throw;
  }
  return 0;
}

}  // namespace frechet::test

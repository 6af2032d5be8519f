// The predicate and the distance of closed curves, against the judge.
#include "fuzz/pair_fuzzer.h"
#include "support/rings.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace frechet::test;
  return fuzz_pair(data, size, [](const auto& pair, Choices& choices) {
    check_closed(std::decay_t<decltype(pair)>(rings_of(pair.lines, choices)), choices);
  });
}

// Placings of points along lines, against brute force.
#include "fuzz/pair_fuzzer.h"
#include "support/placing.h"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace frechet::test;
  return fuzz_pair(data, size, [](const auto& pair, Choices& choices) {
    check_placing<std::decay_t<decltype(pair)>::kDim>(placing_case(choices, pair.lines));
  });
}

// The certificate checker accepts the true certificate, and never a claim that the decider denies.
#include "fuzz/pair_fuzzer.h"
#include "kernel/certificate/certify.h"
#include "kernel/certificate/verifier.h"
#include "support/forgery.h"

namespace frechet::test {
namespace {

template <int Dim>
void check(const CurvePair<Dim>& pair, Choices& choices) {
  const std::vector<double> deltas =
      distances_around(choices, pair.lines, distance(pair.a, pair.b));
  const double proven = deltas[choices.below(static_cast<int>(deltas.size()))];
  Certificate certificate = certify(pair.a, pair.b, proven);
  REQUIRE(certificate.within == within(pair.a, pair.b, proven), proven);
  REQUIRE(verify(pair.a, pair.b, proven, certificate), proven);
  for (int damages = choices.below(8); damages > 0; --damages) {
    damage(choices, pair.lines, certificate);
  }
  for (const double delta : deltas) {
    REQUIRE(certificate.within == within(pair.a, pair.b, delta) ||
                !verify(pair.a, pair.b, delta, certificate),
            proven, delta);
  }
}

}  // namespace
}  // namespace frechet::test

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  return frechet::test::fuzz_pair(
      data, size, [](const auto& pair, auto& choices) { frechet::test::check(pair, choices); });
}

// The certificate checker accepts the true certificate, and never a claim that the decider denies.
#include <cstdio>

#include "kernel/verifier.h"
#include "support/curves.h"
#include "support/forgery.h"
#include "support/generators.h"

namespace frechet::test {
namespace {

template <int Dim>
void check(Choices& choices) {
  const CurvePair<Dim> pair(fuzzed_pair(choices, Dim));
  try {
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
  } catch (...) {
    std::fputs(describe(pair.lines).c_str(), stderr);
    throw;
  }
}

}  // namespace
}  // namespace frechet::test

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  frechet::test::ByteChoices choices(data, size);
  (choices.one_in(2) ? frechet::test::check<3> : frechet::test::check<2>)(choices);
  return 0;
}

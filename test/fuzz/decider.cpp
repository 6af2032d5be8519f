// The decider, with any filters and rules off, against the judge.
#include <cstdio>

#include "support/curves.h"
#include "support/generators.h"
#include "support/variants.h"

namespace frechet::test {
namespace {

template <int Dim>
void check(Choices& choices) {
  const Variant variant = {static_cast<unsigned>(choices.below(1 << kStageCount)),
                           static_cast<unsigned>(choices.below(1 << kRuleCount))};
  const bool whole = !choices.one_in(3);
  const CurvePair<Dim> pair(fuzzed_pair(choices, Dim));
  try {
    const double critical = whole ? pair.confirmed_distance() : pair.confirmed_subcurve_distance();
    for (const double delta : distances_around(choices, pair.lines, critical)) {
      const bool plain = (whole ? within<Dim> : contains<Dim>)(pair.a, pair.b, delta);
      const Outcome varied =
          (whole ? decide_with<Dim> : contains_with<Dim>)(variant, pair.a, pair.b, delta);
      REQUIRE(plain == (delta >= critical) && varied.close == plain, whole, delta, critical, plain,
              variant.filters, variant.rules);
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

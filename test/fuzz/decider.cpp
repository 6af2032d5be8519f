// The decider, with any stages and rules off and on any budget, against the judge. Also the
// guarantee of simplifying, which rests on a decider for one segment, and timed passes.
#include "fuzz/pair_fuzzer.h"
#include "support/simplifying.h"
#include "support/timed_passes.h"
#include "support/timed_simplifying.h"
#include "support/variants.h"

namespace frechet::test {
namespace {

template <int Dim>
void check(const CurvePair<Dim>& pair, Choices& choices) {
  const Variant variant = {static_cast<unsigned>(choices.below(1 << kStageCount)),
                           static_cast<unsigned>(choices.below(1 << kRuleCount)),
                           choices.one_in(4) ? choices.below(100) : -1};
  const bool whole = !choices.one_in(3);
  const double critical = whole ? pair.confirmed_distance() : pair.confirmed_subcurve_distance();
  for (const double delta : distances_around(choices, pair.lines, critical)) {
    const bool plain = (whole ? within<Dim> : contains<Dim>)(pair.a, pair.b, delta);
    const Outcome varied =
        (whole ? decide_with<Dim> : contains_with<Dim>)(variant, pair.a, pair.b, delta);
    REQUIRE(plain == (delta >= critical) && varied.close == plain, whole, delta, critical, plain,
            variant.filters, variant.rules);
  }
  if (choices.one_in(2)) check_simplifying<Dim>(pair.lines.a, choices);
  if (!whole) {
    check_timed_passes<Dim>(pair.lines.a, pair.lines.b, critical * choices.pick({1.0, 1.5, 4.0}));
  }
  if (choices.one_in(4)) check_simplifying_on_globe(pair.lines.b, choices);
  if (choices.one_in(4)) check_timed_simplifying(choices);
}

}  // namespace
}  // namespace frechet::test

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  return frechet::test::fuzz_pair(
      data, size, [](const auto& pair, auto& choices) { frechet::test::check(pair, choices); });
}

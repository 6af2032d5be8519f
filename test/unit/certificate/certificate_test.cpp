// Every decision has a certificate, and no false claim has one.
#include "kernel/certificate/certificate.h"

#include <gtest/gtest.h>

#include <set>

#include "kernel/certificate/certify.h"
#include "kernel/certificate/verifier.h"
#include "kernel/certificate/witness.h"
#include "kernel/decide/decider.h"
#include "support/forgery.h"
#include "support/variants.h"
#include "unit/property.h"

namespace frechet::test {
namespace {

// The early stages leave the later ones too few pairs to count on meeting one.
struct WitnessWithout : Witness {
  using Witness::allows;
  bool allows(Stage stage) const { return (omitted & bit(stage)) == 0; }

  unsigned omitted = 0;
};

TEST(Certificate, VerifiesWhicheverStageDecided) {
  std::set<std::pair<Stage, bool>> verdicts;
  for_all_pairs({2000, 300, 15}, [&](const auto& pair, Choices& choices) {
    const double critical = distance(pair.a, pair.b);
    std::vector<double> deltas = distances_around(choices, pair.lines, critical);
    deltas.push_back(kInfinity);
    for (const double delta : deltas) {
      const Stage stage = decide_with({~bit(Stage::kLocalRepair)}, pair.a, pair.b, delta).stage;
      const Certificate certificate = certify(pair.a, pair.b, delta);
      REQUIRE(certificate.within == (delta >= critical), delta, critical, stage);
      REQUIRE(verify(pair.a, pair.b, delta, certificate), delta, critical, stage);
      verdicts.emplace(stage, certificate.within);

      const FreeSpace space(pair.a, pair.b, delta);
      WitnessWithout witness;
      witness.omitted = choices.pick({bit(Stage::kGreedy), ~bit(Stage::kLowestTraversal),
                                      bit(Stage::kLowestTraversal) | bit(Stage::kGreedy)});
      const Decision decision = decide(space, witness);
      REQUIRE(decision.within == certificate.within &&
                  verify(pair.a, pair.b, delta, witness.certificate(space, decision)),
              delta, critical, decision.stage);
      verdicts.emplace(decision.stage, decision.within);
    }
  });
  // The bounding boxes and the two deciders can give either answer. Local repair makes no proofs.
  EXPECT_EQ(verdicts.size(), kStageCount + 3U - 1);
}

TEST(Certificate, OfATraversalIsShortAndItsPositionsAdvance) {
  const auto property = [](const auto& pair, Choices&) {
    const double delta = distance(pair.a, pair.b);
    const Certificate certificate = certify(pair.a, pair.b, delta);
    REQUIRE(static_cast<int>(certificate.steps.size()) <= 2 * (pair.a.size() + pair.b.size()));
    std::array<double, 2> previous = {0, 0};
    for (const Step& step : certificate.steps) {
      const double p = approximate_position(step[0], pair.a, pair.b, delta);
      const double q = approximate_position(step[1], pair.b, pair.a, delta);
      REQUIRE(p >= previous[0] - 1e-6 && q >= previous[1] - 1e-6, p, q);
      REQUIRE(std::sqrt(squared_distance(pair.a.at(p), pair.b.at(q))) <= delta + 1e-9, p, q);
      previous = {p, q};
    }
  };
  for_all_pairs({1000, 300, 20}, property, plain_pair);
}

// A certificate from just across the threshold is as near to proving the false claim as can be.
TEST(Certificate, NoDamageMakesAFalseClaimPass) {
  for_all_pairs({2000, 60, 0}, [](const auto& pair, Choices& choices) {
    const double close = distance(pair.a, pair.b);
    const double far = std::max(next_down(close), 0.0);
    SeededChoices bulk(choices);
    for (const double proven : {close, far}) {
      const Certificate genuine = certify(pair.a, pair.b, proven);
      for (int attempt = 0; attempt < 12; ++attempt) {
        Certificate forged = genuine;
        for (int k = 0; k < (attempt + 3) / 4; ++k) damage(bulk, pair.lines, forged);
        if (forged.within && close == 0) continue;
        REQUIRE(!verify(pair.a, pair.b, forged.within ? far : close, forged), proven, attempt);
      }
    }
  });
}

TEST(Certificate, ProvesNothingFalseOfOtherCurves) {
  for_all_pairs({1500, 40, 0}, [](const auto& pair, Choices& choices) {
    const double critical = distance(pair.a, pair.b);
    for (const double delta : distances_around(choices, pair.lines, critical)) {
      const Certificate certificate = certify(pair.a, pair.b, delta);
      PolylinePair lines = pair.lines;
      Vertex& changed = lines.a[choices.below(lines.a.size())];
      changed = lines.b[choices.below(lines.b.size())];
      if (choices.one_in(4)) lines.b.push_back(changed);
      if (choices.one_in(4)) std::swap(lines.a, lines.b);
      const std::decay_t<decltype(pair)> other(lines);
      REQUIRE(certificate.within == within(other.a, other.b, delta) ||
                  !verify(other.a, other.b, delta, certificate),
              delta);
    }
  });
}

}  // namespace
}  // namespace frechet::test

#include "unit/property.h"

#include <gtest/gtest.h>
#include <rapidcheck.h>

namespace frechet::test {
namespace {

// A case takes about eight times as long under the sanitizers, so they get a quarter as many.
#if !defined(__has_feature)
constexpr int kThinning = 1;
#else
constexpr int kThinning = __has_feature(address_sanitizer) ? 4 : 1;
#endif

class ShrinkingChoices : public Choices {
 public:
  int below(int count) override {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(0, count));
  }
};

}  // namespace

// rc::check() takes no number of cases, so this calls what RapidCheck's own GoogleTest macros call.
void for_all(int cases, const std::function<void(Choices&)>& property) {
  rc::detail::TestParams params = rc::detail::configuration().testParams;
  params.maxSuccess = static_cast<int>(std::ceil(cases * 0.01 * params.maxSuccess / kThinning));
  rc::detail::TestMetadata metadata;
  metadata.id = testing::UnitTest::GetInstance()->current_test_info()->name();
  // Each test gets cases of its own from the one seed.
  for (const char letter : metadata.id) params.seed = params.seed * 31 + letter;
  const auto result = rc::detail::checkTestable(
      [&] {
        ShrinkingChoices choices;
        property(choices);
      },
      metadata, params);
  rc::detail::FailureResult failure;
  if (result.match(failure)) {
    ADD_FAILURE() << "Falsified after " << failure.numSuccess << " cases:\n" << failure.description;
  } else {
    EXPECT_TRUE(result.is<rc::detail::SuccessResult>());
  }
}

void for_all_polylines(Cases cases, PairGenerator generate,
                       const std::function<void(const PolylinePair&, int, Choices&)>& property) {
  const auto run = [&](int count, Length length) {
    // A short counterexample is the most useful.
    if (testing::Test::HasFailure()) return;
    for_all(count, [&](Choices& choices) {
      const int dimensions = choices.between(2, 3);
      const PolylinePair pair = generate(choices, dimensions, length);
      try {
        property(pair, dimensions, choices);
      } catch (const std::logic_error& error) {
        throw std::logic_error(error.what() + ("\n" + std::to_string(dimensions)) + "D\n" +
                               describe(pair));
      }
    });
  };
  run(cases.short_pairs, Length::kShort);
  run(cases.medium_pairs, Length::kMedium);
  run(cases.long_pairs, Length::kLong);
}

}  // namespace frechet::test

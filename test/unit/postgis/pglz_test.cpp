// Buffers have their exact sizes, so that the sanitizers see any overrun.
#include "pg/postgis/pglz.h"

#include <gtest/gtest.h>

#include <optional>
#include <string>
#include <vector>

#include "unit/property.h"

namespace frechet::test {
namespace {

struct Stream {
  std::string packed;
  std::string plain;
};

// Draws the items, and writes each to both forms.
Stream any_stream(Choices& choices) {
  const int items = choices.below(choices.pick({10, 100, 2000}));
  const int match_rarity = choices.pick({1, 2, 6, 50});
  SeededChoices bulk(choices);
  Stream stream;
  auto& [packed, plain] = stream;
  size_t control = 0;
  for (int item = 0; item < items; ++item) {
    if (item % 8 == 0) {
      control = packed.size();
      packed.push_back(0);
    }
    if (plain.empty() || !bulk.one_in(match_rarity)) {
      plain.push_back(static_cast<char>(bulk.below(256)));
      packed.push_back(plain.back());
      continue;
    }
    const int offset = bulk.between(1, std::min<int>(plain.size(), bulk.pick({20, 4095})));
    const int length = bulk.between(3, bulk.pick({5, 20, 20, 273}));
    packed[control] = static_cast<char>(packed[control] | 1 << item % 8);
    packed.push_back(static_cast<char>((offset >> 8) << 4 | std::min(length - 3, 15)));
    packed.push_back(static_cast<char>(offset));
    if (length >= 18) packed.push_back(static_cast<char>(length - 18));
    for (int k = 0; k < length; ++k) plain.push_back(plain[plain.size() - offset]);
  }
  return stream;
}

std::optional<std::string> unpacked(const std::string& packed, size_t size, char filler = 0) {
  const std::vector<char> in(packed.begin(), packed.end());
  std::vector<char> out(size, filler);
  if (!pg::unpack_pglz({in.data(), in.size()}, out.data(), size)) return std::nullopt;
  return std::string(out.begin(), out.end());
}

TEST(Pglz, RestoresWhatWasPacked) {
  for_all(3000, [](Choices& choices) {
    const auto [packed, plain] = any_stream(choices);
    REQUIRE(unpacked(packed, plain.size()) == plain, plain.size());
  });
}

TEST(Pglz, RefusesAWrongSizeAndACutStream) {
  for_all(3000, [](Choices& choices) {
    const auto [packed, plain] = any_stream(choices);
    const int size = static_cast<int>(plain.size());
    REQUIRE(!unpacked(packed, size + choices.between(1, 500)), size);
    if (size == 0) return;
    REQUIRE(!unpacked(packed, choices.below(size)), size);
    REQUIRE(!unpacked(packed.substr(0, choices.below(packed.size())), size), size);
  });
}

TEST(Pglz, DamageRevealsNoEarlierContentOfTheBuffer) {
  for_all(3000, [](Choices& choices) {
    auto [packed, plain] = any_stream(choices);
    if (packed.empty()) return;
    packed[choices.below(packed.size())] = static_cast<char>(choices.below(256));
    REQUIRE(unpacked(packed, plain.size(), 'a') == unpacked(packed, plain.size(), 'b'));
  });
}

TEST(Pglz, RefusesAMatchThatIsNotBehind) {
  for (const size_t groups : {0, 100}) {
    for (const char offset : {0, 2}) {
      const std::string packed =
          std::string{2, 'x', 0, offset} + "abcdef" + std::string(groups * 9, 0);
      EXPECT_FALSE(unpacked(packed, 10 + groups * 8));
    }
  }
}

}  // namespace
}  // namespace frechet::test

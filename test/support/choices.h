// Where generators get their choices, so that RapidCheck, libFuzzer and a seed can all drive them.
// Failures shrink towards the first alternative, so generators list the simplest first.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <random>

namespace frechet::test {

class Choices {
 public:
  virtual ~Choices() = default;

  // From 0 to count - 1.
  virtual int below(int count) = 0;

  int between(int low, int high) { return low + below(high - low + 1); }
  bool one_in(int count) { return below(count) == count - 1; }

  // Uses all the bits of a double.
  double real(double low, double high) {
    const double head = below(1 << 26);
    return low + (high - low) * ((head + below(1 << 27) * 0x1p-27) * 0x1p-26);
  }

  template <class T>
  T pick(std::initializer_list<T> alternatives) {
    return alternatives.begin()[below(static_cast<int>(alternatives.size()))];
  }
};

class SeededChoices : public Choices {
 public:
  explicit SeededChoices(uint64_t seed) : engine_(seed) {}
  // For bulk data, which would be slow to draw from `parent` and pointless to shrink.
  explicit SeededChoices(Choices& parent) : engine_(parent.below(1 << 30)) {}

  int below(int count) override { return static_cast<int>(engine_() % count); }

 private:
  std::mt19937_64 engine_;
};

// A fuzzer's input, followed by zeros.
class ByteChoices : public Choices {
 public:
  ByteChoices(const uint8_t* data, size_t size) : next_(data), end_(data + size) {}

  int below(int count) override {
    uint32_t value = 0;
    for (int range = count - 1; range > 0 && next_ != end_; range >>= 8) {
      value = value << 8 | *next_++;
    }
    return static_cast<int>(value % count);
  }

 private:
  const uint8_t* next_;
  const uint8_t* end_;
};

}  // namespace frechet::test

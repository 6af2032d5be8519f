// The assertion of properties. It throws, which fails a RapidCheck case and aborts a fuzzer.
#pragma once

#include <array>
#include <charconv>
#include <initializer_list>
#include <stdexcept>
#include <string>

// REQUIRE(condition, numbers...) reports the numbers if the condition is false.
#define REQUIRE(...) ::frechet::test::require(__FILE__, __LINE__, #__VA_ARGS__, __VA_ARGS__)

namespace frechet::test {

// Reads back as the same double.
inline std::string exact_text(double value) {
  std::array<char, 32> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value).ptr};
}

[[noreturn]] inline void fail(const char* file, int line, const char* source,
                              std::initializer_list<double> numbers) {
  std::string message = std::string(file) + ":" + std::to_string(line) + ": " + source;
  for (const double number : numbers) message += "\n  " + exact_text(number);
  throw std::logic_error(message);
}

template <class... Numbers>
void require(const char* file, int line, const char* source, bool holds, Numbers... numbers) {
  if (!holds) fail(file, line, source, {static_cast<double>(numbers)...});
}

}  // namespace frechet::test

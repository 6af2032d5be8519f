// SqlError, the exception that becomes an SQL error with a SQLSTATE, a message and a hint, and the
// helpers that check and print the numbers in one. This file includes no server header, so that the
// readers of PostGIS's values can be fuzzed without a server.
#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <string>

namespace frechet::pg {

namespace sqlstate {
constexpr const char* kOutOfRange = "22003";
constexpr const char* kNullNotAllowed = "22004";
constexpr const char* kInvalidParameter = "22023";
constexpr const char* kInvalidBinary = "22P03";
constexpr const char* kAmbiguousColumn = "42702";
constexpr const char* kUndefinedColumn = "42703";
constexpr const char* kDatatypeMismatch = "42804";
constexpr const char* kOutOfMemory = "53200";
constexpr const char* kLimitExceeded = "54000";
constexpr const char* kInternal = "XX000";
constexpr const char* kIndexCorrupted = "XX002";
}  // namespace sqlstate

struct SqlError {
  const char* sqlstate;
  std::string message;
  std::string hint;
};

// The shortest text that reads back as the same double, spelled as PostgreSQL spells it.
inline std::string number_text(double value) {
  if (std::isnan(value)) return "NaN";
  if (std::isinf(value)) return value > 0 ? "Infinity" : "-Infinity";
  const bool plain = value == 0 || (std::abs(value) >= 1e-4 && std::abs(value) < 1e15);
  std::array<char, 32> text{};
  return {text.data(),
          std::to_chars(text.data(), text.data() + text.size(), value,
                        plain ? std::chars_format::fixed : std::chars_format::scientific)
              .ptr};
}

inline double checked_distance(double distance, const char* name = "distance") {
  if (distance >= 0) return std::abs(distance);
  throw SqlError{sqlstate::kInvalidParameter,
                 name + (" must not be negative or NaN, but is " + number_text(distance)),
                 std::string("Pass a ") + name + " from 0 to Infinity."};
}

}  // namespace frechet::pg

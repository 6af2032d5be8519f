// The right operand of the index operator: a query curve, a distance and a kind of match in one
// bytea. The planner builds it; it is never stored.
#pragma once

#include <cstring>
#include <string_view>

#include "kernel/match.h"
#include "pg/error.h"

namespace frechet::pg {

inline Match checked_match(int32_t code) {
  if (code >= 0 && code < kMatchCount) return static_cast<Match>(code);
  throw SqlError{sqlstate::kInvalidParameter, "unknown kind of match " + std::to_string(code),
                 "Call frechet_within or frechet_contains; the planner supplies this value."};
}

struct Probe {
  static constexpr size_t kHeaderBytes = sizeof(int32_t) + sizeof(double) + sizeof(uint64_t);

  Match match;
  double distance;
  std::string_view curve;

  static Probe read(std::string_view bytes) {
    if (bytes.size() < kHeaderBytes) {
      throw SqlError{sqlstate::kInvalidBinary, "the index operator's operand is too short",
                     "Call frechet_within or frechet_contains; the planner supplies this value."};
    }
    int32_t code = 0;
    double distance = 0;
    std::memcpy(&code, bytes.data(), sizeof code);
    std::memcpy(&distance, bytes.data() + sizeof code, sizeof distance);
    return {checked_match(code), checked_distance(distance), bytes.substr(kHeaderBytes)};
  }

  // The digest of the curve lets a search tell two probes apart by their headers.
  static std::array<char, kHeaderBytes> header(Match match, double distance, uint64_t digest) {
    std::array<char, kHeaderBytes> bytes{};
    std::memcpy(bytes.data(), &match, sizeof match);
    std::memcpy(bytes.data() + sizeof match, &distance, sizeof distance);
    std::memcpy(bytes.data() + sizeof match + sizeof distance, &digest, sizeof digest);
    return bytes;
  }
};

}  // namespace frechet::pg

// The right operand of the index operator: a query curve, a distance and a kind of match in one
// bytea. The planner builds it; it is never stored.
#pragma once

#include <string>
#include <string_view>

#include "kernel/bytes.h"
#include "kernel/match.h"
#include "pg/error.h"

namespace frechet::pg {

// Added to a Match in a probe's code if the predicate itself stays in the plan as a filter. The
// index then only narrows the search, and neither rechecks nor raises for a row.
constexpr int32_t kPrefilterOnly = kMatchCount;

inline int32_t checked_code(int32_t code) {
  if (code >= 0 && code < kPrefilterOnly + kMatchCount) return code;
  throw SqlError{sqlstate::kInvalidParameter, "unknown kind of match " + std::to_string(code),
                 "Call frechet_within or frechet_contains; the planner supplies this value."};
}

inline Match match_of(int32_t code) { return static_cast<Match>(code % kPrefilterOnly); }

struct Probe {
  static constexpr size_t kHeaderBytes = sizeof(int32_t) + sizeof(double) + sizeof(uint64_t);

  Match match;
  bool prefilter_only;
  double distance;
  std::string_view curve;

  static Probe read(std::string_view bytes) {
    if (bytes.size() < kHeaderBytes) {
      throw SqlError{sqlstate::kInvalidBinary, "the index operator's operand is too short",
                     "Call frechet_within or frechet_contains; the planner supplies this value."};
    }
    const auto code = read_bytes<int32_t>(bytes.data());
    const auto distance = read_bytes<double>(bytes.data() + sizeof code);
    return {match_of(checked_code(code)), code >= kPrefilterOnly, checked_distance(distance),
            bytes.substr(kHeaderBytes)};
  }

  // The digest of the curve lets a search tell two probes apart by their headers.
  static std::string header(int32_t code, double distance, uint64_t digest) {
    std::string bytes;
    append_bytes(bytes, code);
    append_bytes(bytes, distance);
    append_bytes(bytes, digest);
    return bytes;
  }
};

}  // namespace frechet::pg

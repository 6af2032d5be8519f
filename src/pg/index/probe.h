// The right operand of the index operator: a kind of match, a distance, and a reference to a query
// curve that the call of _frechet_probe keeps alive. The planner builds it; it is never stored.
#pragma once

#include <string>
#include <string_view>

#include "kernel/base/bytes.h"
#include "kernel/index/match.h"
#include "pg/border/server.h"
#include "pg/values/live_curves.h"

namespace frechet::pg {

constexpr const char* kPlannerOnlyHint =
    "Call frechet_within or frechet_contains; the planner supplies this value.";

// Added to a Match in a probe's code if the predicate itself stays in the plan as a filter. The
// index then only narrows the search, and neither rechecks nor raises for a row.
constexpr int32_t kPrefilterOnly = kMatchCount;

inline int32_t checked_code(int32_t code) {
  if (code >= 0 && code < kPrefilterOnly + kMatchCount) return code;
  throw SqlError{sqlstate::kInvalidParameter, "unknown kind of match " + std::to_string(code),
                 kPlannerOnlyHint};
}

inline Match match_of(int32_t code) { return static_cast<Match>(code % kPrefilterOnly); }

template <class Space>
struct Probe {
  // A bad query or distance raises only when a row is tested, as it does without an index. Until
  // then it travels with a serial of 0, and the query's bytes follow the probe.
  static constexpr uint64_t kBadArguments = 0;

  int32_t code;
  int32_t process;
  double distance;
  typename LiveCurves<Space>::Handle query;

  static Probe read(std::string_view bytes) {
    if (bytes.size() < sizeof(Probe)) {
      throw SqlError{sqlstate::kInvalidBinary, "the index operator's operand is too short",
                     kPlannerOnlyHint};
    }
    const auto probe = read_bytes<Probe>(bytes.data());
    checked_code(probe.code);
    if (!probe.has_bad_arguments()) checked_distance(probe.distance);
    return probe;
  }

  std::string_view bytes() const { return {reinterpret_cast<const char*>(this), sizeof *this}; }
  Match match() const { return match_of(code); }
  bool prefilter_only() const { return code >= kPrefilterOnly; }
  bool has_bad_arguments() const { return query.serial == kBadArguments; }

  SharedCurve<Space> curve() const {
    SharedCurve<Space> found = process == MyProcPid ? LiveCurves<Space>::find(query) : nullptr;
    if (found) return found;
    throw SqlError{sqlstate::kInvalidBinary, "the index operator's operand has outlived its query",
                   kPlannerOnlyHint};
  }
};

}  // namespace frechet::pg

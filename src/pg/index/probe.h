// The right operand of the index operator: a kind of match, a distance, and a reference to a query
// curve that the call of _frechet_probe keeps alive. The planner builds it; it is never stored.
#pragma once

#include <string>
#include <string_view>

#include "kernel/base/bytes.h"
#include "kernel/measure/match.h"
#include "pg/border/server.h"
#include "pg/curves/live_curves.h"
#include "pg/functions/sharing.h"

namespace frechet::pg {

constexpr const char* kPlannerOnlyHint =
    "Call frechet_within or frechet_contains; the planner supplies this value.";

// A probe's code is a Match, kSharing plus a SharingMatch, or kClosed. The values appear in query
// plans.
constexpr int32_t kSharing = 2 * kMatchCount;
constexpr int32_t kClosed = 2 * kSharing;
// Added if the predicate itself stays in the plan as a filter. The index then only narrows the
// search, and raises for no row.
constexpr int32_t kPrefilterOnly = kMatchCount;

constexpr int32_t code_of(Match match) { return static_cast<int32_t>(match); }
constexpr int32_t code_of(SharingMatch match) { return kSharing + static_cast<int32_t>(match); }
// 0, kSharing or kClosed. Each has a function of its own to build its probes.
inline int32_t family_of(int32_t code) { return code & (kSharing | kClosed); }
inline bool is_sharing(int32_t code) { return family_of(code) == kSharing; }
inline bool is_closed(int32_t code) { return family_of(code) == kClosed; }
inline Match match_of(int32_t code) { return static_cast<Match>(code & (kMatchCount - 1)); }
inline SharingMatch sharing_match_of(int32_t code) {
  return static_cast<SharingMatch>(match_of(code));
}

inline int32_t checked_code(int32_t code, int32_t family) {
  const int matches = is_closed(code) ? 1 : is_sharing(code) ? kSharingMatchCount : kMatchCount;
  if (code >= 0 && code < kClosed + kSharing && family_of(code) == family &&
      static_cast<int>(match_of(code)) < matches) {
    return code;
  }
  throw SqlError{sqlstate::kInvalidParameter, "unknown kind of match " + std::to_string(code),
                 kPlannerOnlyHint};
}

struct Probe {
  // Bad arguments raise only when a row is tested, as they do without an index. Until then they
  // travel with a serial of 0, and the query's bytes follow the probe.
  static constexpr uint64_t kBadArguments = 0;

  int32_t code;
  int32_t process;
  double distance;
  // Only for shared paths: min_span or the fraction.
  double amount;
  // For those, and for closed curves.
  int64_t directed;
  CurveHandle query;

  static Probe read(std::string_view bytes) {
    if (bytes.size() < sizeof(Probe)) {
      throw SqlError{sqlstate::kInvalidBinary, "the index operator's operand is too short",
                     kPlannerOnlyHint};
    }
    const auto probe = read_bytes<Probe>(bytes.data());
    checked_code(probe.code, family_of(probe.code));
    if (!probe.has_bad_arguments()) checked_distance(probe.distance);
    return probe;
  }

  std::string_view bytes() const { return {reinterpret_cast<const char*>(this), sizeof *this}; }
  Match match() const { return match_of(code); }
  bool prefilter_only() const { return (code & kPrefilterOnly) != 0; }
  bool has_bad_arguments() const { return query.serial == kBadArguments; }

  // Throws SqlError.
  template <class Space>
  SharingTest sharing_test() const {
    return SharingTest::checked<Space>(sharing_match_of(code), distance, amount, directed != 0);
  }

  template <class Space>
  SharedCurve<Space> curve() const {
    SharedCurve<Space> found = process == MyProcPid ? LiveCurves<Space>::find(query) : nullptr;
    if (found) return found;
    throw SqlError{sqlstate::kInvalidBinary, "the index operator's operand has outlived its query",
                   kPlannerOnlyHint};
  }
};

}  // namespace frechet::pg

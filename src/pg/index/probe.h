// The right operand of the index operator @~. An index condition can have only one, so a *probe*
// packs a predicate's code, its parameters, and a reference to the query, which the call of the
// probe function keeps alive. The planner writes that call; a probe is never stored.
#pragma once

#include <string>
#include <string_view>

#include "kernel/base/bytes.h"
#include "pg/curves/live_curves.h"
#include "pg/predicates/table.h"

namespace frechet::pg {

constexpr const char* kPlannerOnlyHint =
    "Call frechet_within or frechet_contains; the planner supplies this value.";

[[noreturn]] inline void refuse_code(int32_t code) {
  throw SqlError{sqlstate::kInvalidParameter, "unknown kind of match " + std::to_string(code),
                 kPlannerOnlyHint};
}

// Probes are compared as bytes, so the members leave no padding.
struct Probe {
  // Bad arguments raise only when a row is tested, as they do without an index. Until then they
  // travel with a serial of 0, and the query's bytes follow the probe.
  static constexpr uint64_t kBadArguments = 0;

  int32_t code;
  int32_t process;
  // These three are the Parameters.
  double distance;
  double amount;
  int64_t directed;
  CurveHandle query;

  // Throws SqlError, as a user can pass the operator any bytes.
  static Probe read(std::string_view bytes) {
    if (bytes.size() < sizeof(Probe)) {
      throw SqlError{sqlstate::kInvalidBinary, "the index operator's operand is too short",
                     kPlannerOnlyHint};
    }
    const auto probe = read_bytes<Probe>(bytes.data());
    if (find_predicate(probe.code) == nullptr) refuse_code(probe.code);
    if (!probe.has_bad_arguments()) checked_distance(probe.distance);
    return probe;
  }

  std::string_view bytes() const { return {reinterpret_cast<const char*>(this), sizeof *this}; }
  const ListedPredicate& listing() const { return *find_predicate(code); }
  Parameters parameters() const { return {distance, amount, directed != 0}; }
  bool prefilter_only() const { return code == listing().prefilter_code; }
  bool has_bad_arguments() const { return query.serial == kBadArguments; }

  // Requires good arguments. Throws SqlError if the query is gone.
  template <class Reading>
  SharedCurve<Reading> find_query() const {
    SharedCurve<Reading> found = process == MyProcPid ? LiveCurves<Reading>::find(query) : nullptr;
    if (found) return found;
    throw SqlError{sqlstate::kInvalidBinary, "the index operator's operand has outlived its query",
                   kPlannerOnlyHint};
  }
};

}  // namespace frechet::pg

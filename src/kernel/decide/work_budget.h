// The limit on the work of the lowest traversal (lowest_traversal.h).
#pragma once

#include <cstdint>

#include "kernel/decide/free_space.h"

namespace frechet {

// What the lowest traversal may do before the paper's decider takes over. It is counted in
// crossings, never in time, so that no result depends on the machine.
struct WorkBudget {
  int64_t left = INT64_MAX;

  // This is ample for real curves, and a small part of the paper's worst case.
  static WorkBudget for_diagram(const Corner& end) {
    return {64 * (int64_t{end[0]} + end[1]) + int64_t{end[0]} * end[1] / 16};
  }
};

}  // namespace frechet

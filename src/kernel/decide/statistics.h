// The observer behind frechet_explain. It counts the boxes that the complete decider visits, and
// how often each of the paper's pruning rules applies.
#pragma once

#include <cstdint>

#include "kernel/decide/observer.h"

namespace frechet {

constexpr std::array<const char*, kStageCount> kStageNames = {
    "end points", "bounding box", "identical",        "greedy",  "equal time",
    "negative",   "local repair", "lowest traversal", "complete"};

struct Statistics : Observer {
  int64_t boxes = 0;
  std::array<int64_t, kRuleCount> rule_uses{};

  void box_visited(const Corner& /*low*/, const Corner& /*high*/) { ++boxes; }
  void rule_used(Rule rule) { ++rule_uses[static_cast<int>(rule)]; }
};

}  // namespace frechet

// The decider with any of its filters and optional rules switched off.
#pragma once

#include "kernel/decide/observer.h"

namespace frechet::test {

// Sets of stages and rules are bit masks.
constexpr unsigned kAll = ~0U;
template <class StageOrRule>
constexpr unsigned bit(StageOrRule member) {
  return 1U << static_cast<int>(member);
}

struct Variant {
  unsigned filters = kAll;
  unsigned rules = kAll;
  // Of the lowest traversal; negative for its usual budget.
  int work = -1;
};

struct Outcome {
  bool close = false;
  Stage stage = Stage::kComplete;
  unsigned rules_used = 0;
  int boxes = 0;
};

template <int Dim>
Outcome decide_with(Variant variant, const Curve<Dim>& a, const Curve<Dim>& b, double distance);

template <int Dim>
Outcome contains_with(Variant variant, const Curve<Dim>& track, const Curve<Dim>& route,
                      double distance);

}  // namespace frechet::test

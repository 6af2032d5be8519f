// The predicate on closed curves, for its entry point and for the index operator.
#pragma once

#include "kernel/measure/closed.h"
#include "pg/curves/prepared.h"

namespace frechet::pg {

// A polygon has no direction.
inline bool direction_counts(const SerializedLine& a, const SerializedLine& b, bool directed) {
  return directed && !a.is_polygon() && !b.is_polygon();
}

template <class Space>
bool rings_within(const Prepared<RingsOn<Space>>& a, const Prepared<RingsOn<Space>>& b,
                  double distance, bool directed) {
  if (a.empty() || b.empty()) return false;
  directed = direction_counts(a.line(), b.line(), directed);
  return Space::decide(a.shape(), b.shape(), distance,
                       [directed](const auto& first, const auto& second, double kernel_distance) {
                         return within_closed(first, second, kernel_distance, directed);
                       });
}

}  // namespace frechet::pg

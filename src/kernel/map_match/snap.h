// Places each fix of a track on its walk, and says how sure its road is.
#pragma once

#include <optional>
#include <vector>

#include "kernel/map_match/evidence.h"
#include "kernel/map_match/lattice.h"
#include "kernel/map_match/walk.h"

namespace frechet {

struct SnappedFix {
  // The index of a leg whose stretch of the track holds the fix, and an offset within that leg.
  int leg;
  double offset;
  // From 0, where another road explains the track as well, to 1.
  double confidence;
};

struct SnappedWalk {
  Walk legs;
  // One for each fix. Their places never go back. A fix has none if it is out of reach of its leg,
  // or out of order among the others there.
  std::vector<std::optional<SnappedFix>> fixes;
};

template <int Dim>
std::vector<std::optional<SnappedFix>> snap_fixes(const Roads<Dim>& roads,
                                                  const Evidence<Dim>& evidence, const Walk& legs,
                                                  const std::vector<Rival>& rivals);

}  // namespace frechet

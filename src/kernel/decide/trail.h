// What a walk through the free space remembers of its way: the corner where it is, and a few
// earlier ones at roughly doubling numbers of steps back. All are reachable from the first corner,
// so they stay reachable at any larger distance.
#pragma once

#include <cstdint>

#include "kernel/decide/free_space.h"

namespace frechet {

class Trail {
 public:
  const Corner& latest() const { return latest_; }

  // Step number s overwrites the entry for the lowest set bit of s (the ruler sequence), so entry k
  // is at most 2^(k+1) steps old.
  void add(const Corner& corner) {
    earlier_[__builtin_ctz(++steps_ | 1U << (kEntries - 1))] = latest_ = corner;
  }

  // Returns the remembered corner that is furthest along the first curve among those that pass the
  // test, or else the first corner of the diagram.
  template <class Test>
  Corner latest_where(const Test& passes) const {
    Corner best = {0, 0};
    for (const Corner& corner : earlier_) {
      if (corner[0] > best[0] && passes(corner)) best = corner;
    }
    return best;
  }

 private:
  static constexpr int kEntries = 20;

  Corner latest_ = {0, 0};
  uint32_t steps_ = 0;
  std::array<Corner, kEntries> earlier_{};
};

}  // namespace frechet

// Locations as integers. Each segment is divided into a power of two of equal steps, and a *tick*
// counts those steps from the start of the curve. So ticks compare and halve exactly, and each has
// a next one. The steps are as fine as a double's rounding of the curve's last position, or finer.
#pragma once

#include <algorithm>
#include <cstdint>

namespace frechet {

using Tick = int64_t;
// Every tick of a curve is under 2 to this power.
constexpr int kTickBits = 62;

// The ticks from `first` to `last`, both included. The default is empty.
struct Ticks {
  Tick first = 0;
  Tick last = -1;

  bool empty() const { return last < first; }
};

inline Ticks intersection(const Ticks& a, const Ticks& b) {
  return {std::max(a.first, b.first), std::min(a.last, b.last)};
}

// Ticks at which a point may be placed, and the cost that is charged for any of them.
struct Offer {
  Ticks ticks;
  double cost = 0;
};

}  // namespace frechet

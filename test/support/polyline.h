// Curves as plain data, with nothing from the kernel. In the plane, Z is 0.
#pragma once

#include <array>
#include <vector>

namespace frechet::test {

using Vertex = std::array<double, 3>;
using Polyline = std::vector<Vertex>;

struct PolylinePair {
  Polyline a;
  Polyline b;
};

inline Polyline reversed(const Polyline& line) { return {line.rbegin(), line.rend()}; }

}  // namespace frechet::test

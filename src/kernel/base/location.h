// Approximate places on a curve, for results that become coordinates.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

namespace frechet {

// A vertex and a fraction, under 1, of the segment after it. One double would lose the fraction's
// low bits on a long curve.
struct Location {
  int vertex = 0;
  double fraction = 0;

  static Location on_segment(int segment, double fraction) {
    return fraction >= 1 ? Location{segment + 1, 0} : Location{segment, fraction};
  }
  static Location at(double position) {
    return {static_cast<int>(position), position - std::floor(position)};
  }
  double position() const { return vertex + fraction; }
  int ceiling() const { return fraction > 0 ? vertex + 1 : vertex; }
  bool operator==(const Location& other) const {
    return vertex == other.vertex && fraction == other.fraction;
  }
  bool operator<(const Location& other) const {
    return std::tie(vertex, fraction) < std::tie(other.vertex, other.fraction);
  }
};

// A place on each of two curves.
using Leash = std::array<Location, 2>;

struct Stretch {
  Location from;
  Location to;

  int inner_vertices() const { return std::max(to.ceiling() - from.vertex - 1, 0); }
};

// Along the order of a curve's vertices, or against it.
enum class Direction { kForward, kBackward };

constexpr Direction backward_if(bool condition) {
  return condition ? Direction::kBackward : Direction::kForward;
}

}  // namespace frechet

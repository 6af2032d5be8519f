// Locations on a curve, and the stretches between them. They are rounded to doubles, and serve for
// results that become coordinates. The decider uses ExactLocation (curve/interval.h) instead.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

namespace frechet {

// A vertex, and a fraction under 1 of the segment after it. Their sum, the *position*, would lose
// the fraction's low bits on a long curve.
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
  // Returns the first vertex at or after this location.
  int ceiling() const { return fraction > 0 ? vertex + 1 : vertex; }
  bool operator==(const Location& other) const {
    return vertex == other.vertex && fraction == other.fraction;
  }
  bool operator<(const Location& other) const {
    return std::tie(vertex, fraction) < std::tie(other.vertex, other.fraction);
  }
};

// A location on each of two curves. The name comes from the usual picture of the Fréchet distance,
// in which a person walks along one curve and their dog along the other.
using Leash = std::array<Location, 2>;

// The part of a curve between two locations, of which `to` is not before `from`.
struct Stretch {
  Location from;
  Location to;

  // Counts the vertices strictly between the ends.
  int inner_vertices() const { return std::max(to.ceiling() - from.vertex - 1, 0); }
};

// Along the order of a curve's vertices, or against it.
enum class Direction { kForward, kBackward };

constexpr Direction backward_if(bool condition) {
  return condition ? Direction::kBackward : Direction::kForward;
}

}  // namespace frechet

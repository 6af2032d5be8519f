// Polylines prepared for the kernel, and their distances as confirmed by the judge.
#pragma once

#include <algorithm>
#include <utility>

#include "kernel/decide/within.h"
#include "kernel/measure/distance.h"
#include "kernel/measure/undirected.h"
#include "support/naive.h"
#include "support/require.h"

namespace frechet::test {

template <int Dim>
Point<Dim> point_of(const Vertex& vertex) {
  Point<Dim> point;
  std::copy_n(vertex.begin(), Dim, point.begin());
  return point;
}

template <size_t Dim>
Vertex vertex_of(const std::array<double, Dim>& point) {
  Vertex vertex{};
  std::copy(point.begin(), point.end(), vertex.begin());
  return vertex;
}

// Has no spare capacity, so that AddressSanitizer sees any read past the end.
template <int Dim = 2>
Curve<Dim> curve_of(const Polyline& line) {
  std::vector<Point<Dim>> points(line.size());
  std::transform(line.begin(), line.end(), points.begin(), point_of<Dim>);
  return Curve<Dim>(std::move(points));
}

template <int Dim>
struct CurvePair {
  static constexpr int kDim = Dim;

  explicit CurvePair(PolylinePair pair)
      : lines(std::move(pair)), a(curve_of<Dim>(lines.a)), b(curve_of<Dim>(lines.b)) {}

  // The judge passes this value and fails the double below, which settles every other decision.
  double confirmed_distance() const { return confirmed(distance(a, b), naive::within); }
  double confirmed_subcurve_distance() const {
    return confirmed(subcurve_distance(a, b), naive::contains);
  }

  // The largest absolute coordinate, which sets the size of rounding errors.
  double magnitude() const { return std::max(a.box().magnitude(), b.box().magnitude()); }

  PolylinePair lines;
  Curve<Dim> a;
  Curve<Dim> b;

 private:
  double confirmed(double value, bool (*judge)(const Polyline&, const Polyline&, double)) const {
    REQUIRE(value >= 0 && value <= kMaxDistance && !std::signbit(value), value);
    REQUIRE(judge(lines.a, lines.b, value), value);
    REQUIRE(value == 0 || !judge(lines.a, lines.b, next_down(value)), value);
    return value;
  }
};

// Calls `use` with the lines as a CurvePair of 2 or 3 dimensions.
template <class Use>
void with_curves(const PolylinePair& lines, int dimensions, const Use& use) {
  if (dimensions == 2) {
    use(CurvePair<2>(lines));
  } else {
    use(CurvePair<3>(lines));
  }
}

}  // namespace frechet::test

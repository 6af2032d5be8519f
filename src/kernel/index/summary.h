// A *summary* is an approximation of some lines, with what the bounds of sharing_bounds.h need to
// know of the original: its gaps, its rings and its weights. It is made from the lines themselves,
// by Douglas–Peucker to a tolerance, or from the sketch in their index key.
#pragma once

#include <vector>

#include "kernel/shared_paths/coverage.h"

namespace frechet {

// Each vertex stands for a vertex of the original, and each segment is within the Fréchet distance
// `error` of the stretch between those.
template <int Dim>
struct Summary {
  struct Weight {
    // The weight (coverage.h) of the original before a vertex.
    double before;
    // On the next segment, interpolating `before` is off by at most this.
    double deviation;
  };

  Summary() = default;
  // Simplifies each line to a small share of the distance at which it will be compared. `weights`
  // may be null. It takes O(n log n) time.
  Summary(const Lines<Dim>& lines, double distance, const Weights<Dim>* weights);

  int segments() const { return static_cast<int>(vertices.size()) - 1; }
  bool is_bridge(int segment) const { return !bridges.empty() && bridges[segment]; }
  size_t allocated_bytes() const {
    return vertices.capacity() * sizeof(Point<Dim>) + weights.capacity() * sizeof(Weight) +
           bridges.capacity() / 8;
  }

  // There are at least two.
  std::vector<Point<Dim>> vertices;
  double error = 0;
  // This contains the vertices and the original.
  Box<Dim> box{};
  // Which segments are gaps. It is empty for a single line.
  std::vector<bool> bridges;
  // Whether the original has gaps that `bridges` does not show. A sketch runs across them.
  bool hides_gaps = false;
  bool may_have_rings = false;
  // One for each vertex, or none if they are unknown.
  std::vector<Weight> weights;
  // Without weights, this helps to bound them. It is at least the original's length, plus twice the
  // distance of each vertex from the one that it stands for.
  double most_length = kInfinity;
};

extern template struct Summary<2>;
extern template struct Summary<3>;

}  // namespace frechet

// A curve that is prepared for comparing: its vertices, and a tree of bounding boxes over runs of
// consecutive segments (a bounding volume hierarchy).
//
// "The paper", here and throughout the kernel, is Bringmann, Künnemann and Nusser, "Walking the Dog
// Fast in Practice" (SoCG 2019). It bounds a run by its length, where this code uses the tree. A
// box takes no square root to build, carries no rounding error, and does not grow with GPS jitter
// as length does.
#pragma once

#include <cstddef>
#include <memory>
#include <vector>

#include "kernel/base/geometry.h"

namespace frechet {

// A node of level l covers 8^(l+1) segments, with the vertices at both ends.
constexpr int kFanoutBits = 3;
constexpr int kFanout = 1 << kFanoutBits;
constexpr int level_bits(int level) { return kFanoutBits * (level + 1); }

template <int Dim>
class Curve {
 public:
  // Borrows `count` >= 1 vertices, which must outlive the curve. O(count).
  Curve(const Point<Dim>* vertices, int count);
  explicit Curve(std::vector<Point<Dim>> vertices);

  // Whether all coordinates are finite and within kMaxCoordinate. If not, no other member may be
  // used.
  bool valid() const { return valid_; }

  int size() const { return size_; }
  // The last vertex's index. A lone vertex is doubled, so that every curve has a segment.
  int last() const { return last_; }
  const Point<Dim>& operator[](int index) const { return vertices_[index]; }
  const Point<Dim>& front() const { return vertices_[0]; }
  const Point<Dim>& back() const { return vertices_[last_]; }
  // Returns the point at a position, which runs from 0 to last().
  Point<Dim> at(double position) const {
    const int segment = std::min(static_cast<int>(position), last_ - 1);
    return interpolate(vertices_[segment], vertices_[segment + 1], position - segment);
  }
  const Box<Dim>& box() const { return box_; }

  // At least kFanout + 1 vertices can be read here, however short the curve.
  const Point<Dim>* data() const { return vertices_; }

  // The top level has at most kFanout nodes.
  int levels() const { return levels_; }
  // These give the low or high sides of a level's boxes in dimension d, node by node. kFanout
  // values can be read from any node on.
  const double* lows(int level, int d) const { return row(level, d); }
  const double* highs(int level, int d) const { return row(level, Dim + d); }

  Box<Dim> node_box(int level, int node) const {
    Box<Dim> result;
    for (int d = 0; d < Dim; ++d) {
      result.low[d] = lows(level, d)[node];
      result.high[d] = highs(level, d)[node];
    }
    return result;
  }

  // Returns a vertex that lies on the given side of the bounding box. It takes O(log size) time.
  int extreme_vertex(int d, BoxSide side) const;

  // Scans jump about in the tree, and would otherwise wait for one cache line at a time.
  [[gnu::always_inline]] void prefetch_tree() const {
    constexpr int kPerCacheLine = 8;
    constexpr int kMostValues = 2048;
    for (int k = 0; k < std::min(2 * Dim * row_length_, kMostValues); k += kPerCacheLine) {
      __builtin_prefetch(tree_.get() + k);
    }
  }

  Curve reversed() const;
  size_t allocated_bytes() const;

 private:
  static constexpr int kMaxLevels = 10;

  double* row(int level, int index) const {
    return tree_.get() + static_cast<ptrdiff_t>(index) * row_length_ + level_start_[level];
  }
  void prepare();
  void store_box(int level, int node, const Box<Dim>& box);
  bool build_leaves();
  Box<Dim> merge_nodes(int level, int first, int end) const;

  std::vector<Point<Dim>> owned_;
  const Point<Dim>* vertices_;
  int size_;
  int last_ = 1;
  int levels_ = 0;
  int row_length_ = 0;
  bool valid_ = false;
  Box<Dim> box_{};
  std::array<int, kMaxLevels + 1> level_start_{};
  std::unique_ptr<double[]> tree_;
};

extern template class Curve<2>;
extern template class Curve<3>;

}  // namespace frechet

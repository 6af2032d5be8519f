// Builds a curve's tree of boxes from the leaves up, and validates the coordinates in the same
// pass. The tree is one array with a row for each side of the boxes, so that a vector load reads
// the same side of neighbouring nodes.
#include "kernel/curve/curve.h"

#include <cstring>
#include <iterator>
#include <utility>

#include "kernel/base/bytes.h"
#include "kernel/base/interrupt.h"

namespace frechet {
namespace {

// Returns the box of kFanout + 1 vertices. A minimum or maximum can drop a NaN, so every coordinate
// is also added to `sum`, where a NaN shows. Coordinates are handled in pairs; in 3D the two pairs
// overlap.
template <int Dim>
Box<Dim> leaf_box(const Point<Dim>* vertices, TwoDoubles& sum) {
  Box<Dim> box;
  for (int d = 0; d + 1 < Dim; ++d) {
    auto low = read_bytes<TwoDoubles>(&vertices[0][d]);
    TwoDoubles high = low;
    TwoDoubles total = low;
#pragma GCC unroll 8
    for (int k = 1; k <= kFanout; ++k) {
      const auto next = read_bytes<TwoDoubles>(&vertices[k][d]);
      low = low < next ? low : next;
      high = high > next ? high : next;
      total += next;
    }
    sum += total;
    std::memcpy(&box.low[d], &low, sizeof low);
    std::memcpy(&box.high[d], &high, sizeof high);
  }
  return box;
}

}  // namespace

template <int Dim>
Curve<Dim>::Curve(const Point<Dim>* vertices, int count) : vertices_(vertices), size_(count) {
  prepare();
}

template <int Dim>
Curve<Dim>::Curve(std::vector<Point<Dim>> vertices)
    : owned_(std::move(vertices)),
      vertices_(owned_.data()),
      size_(static_cast<int>(owned_.size())) {
  prepare();
}

template <int Dim>
void Curve<Dim>::prepare() {
  last_ = std::max(size_ - 1, 1);
  if (size_ <= kFanout) {
    std::vector<Point<Dim>> padded(kFanout + 1, vertices_[size_ - 1]);
    std::copy_n(vertices_, size_, padded.begin());
    owned_ = std::move(padded);
    vertices_ = owned_.data();
  }

  for (int nodes = last_; levels_ == 0 || nodes > kFanout; ++levels_) {
    nodes = (nodes + kFanout - 1) / kFanout;
    level_start_[levels_ + 1] = level_start_[levels_] + nodes;
  }
  row_length_ = level_start_[levels_];
  const ptrdiff_t length = ptrdiff_t{2} * Dim * row_length_;
  tree_.reset(new double[length + kFanout]);
  std::fill_n(tree_.get() + length, kFanout, 0.0);

  const bool finite = build_leaves();
  for (int level = 0; level < levels_; ++level) {
    const int nodes = level_start_[level + 1] - level_start_[level];
    if (level + 1 == levels_) {
      box_ = merge_nodes(level, 0, nodes);
      break;
    }
    for (int first = 0; first < nodes; first += kFanout) {
      store_box(level + 1, first / kFanout,
                merge_nodes(level, first, std::min(first + kFanout, nodes)));
    }
  }
  valid_ = finite && box_.magnitude() <= kMaxCoordinate;
  poll_interrupt(size_);
}

// Returns false if the sum of the coordinates is not finite.
template <int Dim>
bool Curve<Dim>::build_leaves() {
  TwoDoubles sum = {0, 0};
  const int full_leaves = last_ / kFanout;
  for (int leaf = 0; leaf < full_leaves; ++leaf) {
    store_box(0, leaf, leaf_box<Dim>(vertices_ + ptrdiff_t{leaf} * kFanout, sum));
  }
  if (last_ % kFanout != 0) {
    std::array<Point<Dim>, kFanout + 1> tail;
    for (int k = 0; k <= kFanout; ++k) {
      tail[k] = vertices_[std::min(full_leaves * kFanout + k, last_)];
    }
    store_box(0, full_leaves, leaf_box<Dim>(tail.data(), sum));
  }
  return std::isfinite(sum[0] + sum[1]);
}

template <int Dim>
inline void Curve<Dim>::store_box(int level, int node, const Box<Dim>& box) {
  for (int d = 0; d < Dim; ++d) {
    row(level, d)[node] = box.low[d];
    row(level, Dim + d)[node] = box.high[d];
  }
}

template <int Dim>
inline Box<Dim> Curve<Dim>::merge_nodes(int level, int first, int end) const {
  Box<Dim> box = node_box(level, first);
  for (int node = first + 1; node < end; ++node) box.extend(node_box(level, node));
  return box;
}

template <int Dim>
int Curve<Dim>::extreme_vertex(int d, BoxSide side) const {
  const bool high = side == BoxSide::kHigh;
  const double extreme = high ? box_.high[d] : box_.low[d];
  int index = 0;
  for (int level = levels_ - 1; level >= 0; --level) {
    const double* sides = high ? highs(level, d) : lows(level, d);
    while (sides[index] != extreme) ++index;
    index *= kFanout;
  }
  while (vertices_[index][d] != extreme) ++index;
  return index;
}

template <int Dim>
Curve<Dim> Curve<Dim>::reversed() const {
  return Curve(std::vector<Point<Dim>>(std::make_reverse_iterator(vertices_ + size_),
                                       std::make_reverse_iterator(vertices_)));
}

template <int Dim>
size_t Curve<Dim>::allocated_bytes() const {
  return owned_.capacity() * sizeof(Point<Dim>) + row_length_ * sizeof(Box<Dim>);
}

template class Curve<2>;
template class Curve<3>;

}  // namespace frechet

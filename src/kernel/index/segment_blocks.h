// The segments of a summary in *blocks* of eight, laid out so that vector instructions test a whole
// block against a disc at once.
#pragma once

#include <vector>

#include "kernel/index/summary.h"

namespace frechet {

// An *offset* is a length along a segment, from its start.
template <int Dim>
struct alignas(64) SegmentBlock {
  static constexpr int kSize = 8;
  using Numbers = std::array<double, kSize>;

  std::array<Numbers, Dim> starts;
  // Unit vectors, or zero if the length is.
  std::array<Numbers, Dim> directions;
  // A bridge, and a place past the last segment, have a negative length and are near nothing.
  Numbers lengths;
};

// The part of a segment that lies in a disc, by its offsets.
struct FreeInterval {
  int segment;
  double low;
  double high;
};

template <int Dim>
class SegmentBlocks {
 public:
  // Reuses this object's memory.
  void assign(const Summary<Dim>& summary);

  Point<Dim> direction(int segment) const {
    Point<Dim> result;
    for (int d = 0; d < Dim; ++d)
      result[d] = blocks_[segment / kSize].directions[d][segment % kSize];
    return result;
  }
  double length(int segment) const {
    return std::max(blocks_[segment / kSize].lengths[segment % kSize], 0.0);
  }

  // Copies those of the listed blocks that meet a disc to `kept`, and returns the end of the
  // copies.
  int* keep_near(const int* first, const int* end, const Point<Dim>& centre, double radius,
                 int* kept) const;
  // Writes the free intervals of the listed blocks to `intervals`, and returns their end.
  FreeInterval* list_free(const int* first, const int* end, const Point<Dim>& centre, double radius,
                          FreeInterval* intervals) const;

  static constexpr int kSize = SegmentBlock<Dim>::kSize;

 private:
  std::vector<SegmentBlock<Dim>> blocks_;
};

extern template class SegmentBlocks<2>;
extern template class SegmentBlocks<3>;

}  // namespace frechet

// Each loop over a block has no branch, so that the compiler turns it into vector instructions. A
// distance from a segment comes from the perpendicular itself, as a difference of squares would
// cancel.
#include "kernel/index/segment_blocks.h"

#include <cstdint>

#include "kernel/base/margins.h"
#include "kernel/base/vector_clones.h"

namespace frechet {
namespace {

constexpr int kSize = SegmentBlock<2>::kSize;
constexpr std::array<int64_t, kSize> kBits = {1, 2, 4, 8, 16, 32, 64, 128};

// `count` segments start at `vertices`.
template <int Dim>
[[gnu::always_inline]] inline void fill_blocks(const Point<Dim>* vertices, int count,
                                               SegmentBlock<Dim>* block) {
  for (int first = 0; first < count; first += kSize, ++block) {
    for (int k = 0; k < kSize; ++k) {
      const int segment = std::min(first + k, count - 1);
      for (int d = 0; d < Dim; ++d) {
        block->starts[d][k] = vertices[segment][d];
        block->directions[d][k] = vertices[segment + 1][d] - vertices[segment][d];
      }
    }
#pragma GCC unroll 1
    for (int k = 0; k < kSize; ++k) {
      double squared = 0;
      for (int d = 0; d < Dim; ++d) squared += block->directions[d][k] * block->directions[d][k];
      const double length = std::sqrt(squared);
      const bool is_point = length <= kLengthUnderflowError;
      const double scale = 1 / std::max(length, kLengthUnderflowError);
      for (int d = 0; d < Dim; ++d) block->directions[d][k] *= is_point ? 0 : scale;
      block->lengths[k] = is_point ? 0 : length;
    }
  }
}

// The offset of the point of a segment's line that is nearest to `point`.
template <int Dim>
[[gnu::always_inline]] inline double foot_of(const SegmentBlock<Dim>& block, int k,
                                             const Point<Dim>& point) {
  double foot = (point[0] - block.starts[0][k]) * block.directions[0][k];
  for (int d = 1; d < Dim; ++d) foot += (point[d] - block.starts[d][k]) * block.directions[d][k];
  return foot;
}

template <int Dim>
[[gnu::always_inline]] inline double squared_distance_at(const SegmentBlock<Dim>& block, int k,
                                                         double offset, const Point<Dim>& point) {
  double squared = 0;
  for (int d = 0; d < Dim; ++d) {
    const double gap = point[d] - block.starts[d][k] - offset * block.directions[d][k];
    squared += gap * gap;
  }
  return squared;
}

template <int Dim>
[[gnu::always_inline]] inline int* keep_near_blocks(const SegmentBlock<Dim>* blocks,
                                                    const int* first, const int* end,
                                                    Point<Dim> centre, double radius, int* kept) {
  for (; first != end; ++first) {
    const SegmentBlock<Dim>& block = blocks[*first];
    int64_t near = 0;
#pragma GCC unroll 1
    for (int k = 0; k < kSize; ++k) {
      const double length = block.lengths[k];
      const double offset = std::min(std::max(0.0, foot_of<Dim>(block, k, centre)), length);
      const double room = radius * radius - squared_distance_at<Dim>(block, k, offset, centre);
      near |= std::min(room, length) >= 0 ? kBits[k] : 0;
    }
    *kept = *first;
    kept += near != 0 ? 1 : 0;
  }
  return kept;
}

template <int Dim>
[[gnu::always_inline]] inline FreeInterval* list_free_intervals(const SegmentBlock<Dim>* blocks,
                                                                const int* first, const int* end,
                                                                Point<Dim> centre, double radius,
                                                                FreeInterval* intervals) {
  for (; first != end; ++first) {
    const SegmentBlock<Dim>& block = blocks[*first];
    alignas(64) std::array<double, kSize> lows;
    alignas(64) std::array<double, kSize> highs;
    int64_t free = 0;
#pragma GCC unroll 1
    for (int k = 0; k < kSize; ++k) {
      const double foot = foot_of<Dim>(block, k, centre);
      const double room = radius * radius - squared_distance_at<Dim>(block, k, foot, centre);
      const double half = std::sqrt(std::abs(room));
      const double low = std::max(foot - half, 0.0);
      const double high = std::min(foot + half, +block.lengths[k]);
      lows[k] = low;
      highs[k] = high;
      free |= -static_cast<int64_t>(std::min(room, high - low) >= 0) & kBits[k];
    }
    for (; free != 0; free &= free - 1) {
      const int k = __builtin_ctzll(free);
      *intervals++ = {*first * kSize + k, lows[k], highs[k]};
    }
  }
  return intervals;
}

// Clang cannot clone a template, so each dimension has functions of its own.
#define FRECHET_CLONES_FOR(Dim)                                                               \
  FRECHET_VECTOR_CLONES void fill(const Point<Dim>* vertices, int count,                      \
                                  SegmentBlock<Dim>* blocks) {                                \
    fill_blocks<Dim>(vertices, count, blocks);                                                \
  }                                                                                           \
  FRECHET_VECTOR_CLONES int* keep(const SegmentBlock<Dim>* blocks, const int* first,          \
                                  const int* end, const Point<Dim>& centre, double radius,    \
                                  int* kept) {                                                \
    return keep_near_blocks<Dim>(blocks, first, end, centre, radius, kept);                   \
  }                                                                                           \
  FRECHET_VECTOR_CLONES FreeInterval* list(const SegmentBlock<Dim>* blocks, const int* first, \
                                           const int* end, const Point<Dim>& centre,          \
                                           double radius, FreeInterval* intervals) {          \
    return list_free_intervals<Dim>(blocks, first, end, centre, radius, intervals);           \
  }
FRECHET_CLONES_FOR(2)
FRECHET_CLONES_FOR(3)

}  // namespace

template <int Dim>
void SegmentBlocks<Dim>::assign(const Summary<Dim>& summary) {
  const int count = summary.segments();
  const int padded = (count + kSize - 1) / kSize * kSize;
  if (static_cast<int>(blocks_.size()) * kSize < padded) blocks_.resize(padded / kSize);
  fill(summary.vertices.data(), count, blocks_.data());
  for (int segment = summary.bridges.empty() ? count : 0; segment < padded; ++segment) {
    if (segment >= count || summary.is_bridge(segment))
      blocks_[segment / kSize].lengths[segment % kSize] = -1;
  }
}

template <int Dim>
int* SegmentBlocks<Dim>::keep_near(const int* first, const int* end, const Point<Dim>& centre,
                                   double radius, int* kept) const {
  return keep(blocks_.data(), first, end, centre, radius, kept);
}

template <int Dim>
FreeInterval* SegmentBlocks<Dim>::list_free(const int* first, const int* end,
                                            const Point<Dim>& centre, double radius,
                                            FreeInterval* intervals) const {
  return list(blocks_.data(), first, end, centre, radius, intervals);
}

template class SegmentBlocks<2>;
template class SegmentBlocks<3>;

}  // namespace frechet

// A sieve says in a few instructions which pieces of one query may be near a segment or a box. It
// is a range-encoded bitmap index of the pieces' extents along a few axes.
//
// The query is cut into 256 pieces of equal measure, such as length or weight. Each axis is cut
// into levels, and each level has two bit masks: the pieces that reach down to it, and those that
// reach up to it. Whatever is near a piece overlaps it on every axis, so it is in the AND of two
// masks for each axis. Pieces and segments get their levels from their heights by the same monotone
// function, so its rounding loses nothing.
#pragma once

#include <cstdint>
#include <vector>

#include "kernel/index/summary.h"

namespace frechet {

// A set of a sieve's pieces.
class alignas(32) Pieces {
 public:
  static constexpr int kCount = 256;

  void add(int piece) { words_[piece / 64] |= uint64_t{1} << (piece % 64); }
  void operator|=(const Pieces& other) { words_ |= other.words_; }
  void operator&=(const Pieces& other) { words_ &= other.words_; }

  bool empty() const { return (word(0) | word(1) | word(2) | word(3)) == 0; }
  int size() const {
    int count = 0;
    for (int k = 0; k < kWords; ++k) count += __builtin_popcountll(word(k));
    return count;
  }

  // Calls visit(first, last) for each run of consecutive pieces, in order.
  template <class Visit>
  void for_each_run(const Visit& visit) const {
    int first = 0;
    uint64_t previous_bit = 0;
    for (int k = 0; k < kWords; ++k) {
      const uint64_t bits = word(k);
      for (uint64_t edges = bits ^ (bits << 1 | previous_bit); edges != 0; edges &= edges - 1) {
        const int bit = __builtin_ctzll(edges);
        if ((bits >> bit & 1) != 0) {
          first = 64 * k + bit;
        } else {
          visit(first, 64 * k + bit - 1);
        }
      }
      previous_bit = bits >> 63;
    }
    if (previous_bit != 0) visit(first, kCount - 1);
  }

 private:
  static constexpr int kWords = kCount / 64;

  using Words = uint64_t __attribute__((vector_size(kCount / 8)));

  uint64_t word(int k) const { return words_[k]; }

  Words words_{};
};

// Any sieve is right for both, but on the globe they are best served by different axes. Most
// streets are narrow along east, north or a diagonal, and boxes along the Earth-centred axes.
enum class SieveFor : uint8_t { kSegments, kBoxes };

// The axes of a sieve, and the masks of their levels.
template <int Dim>
struct SieveAxes {
  static constexpr int kCount = 4;
  static constexpr int kLevels = 128;
  // A number for each axis.
  using Numbers = std::array<double, kCount>;
  using Masks = std::array<std::array<Pieces, kLevels>, kCount>;

  // Coordinate d of each axis's direction.
  std::array<Numbers, Dim> directions;
  // The height at which the levels start, and the levels in a unit of height.
  Numbers origin;
  Numbers scale;
  Masks reach_down_to;
  Masks reach_up_to;
};

template <int Dim>
class Sieve {
 public:
  // `measures` says how much of the measure lies before each vertex of the query. A point is *near*
  // a piece if it is within `distance` of the part of the summary that the piece stands for.
  Sieve(const Summary<Dim>& query, const std::vector<typename Summary<Dim>::Weight>& measures,
        double distance, SieveFor purpose);

  // Includes every piece that is near a point within `error` of the box.
  Pieces near(const Box<Dim>& box, double error) const;
  // Does the same for each segment of a polyline, and returns the union.
  Pieces near(const std::vector<Point<Dim>>& vertices, double error, Pieces* by_segment) const;

  // The first and the last segment of the query that a piece lies on.
  int first_segment(int piece) const { return first_segments_[piece]; }
  int last_segment(int piece) const { return last_segments_[piece]; }

 private:
  static constexpr int kAxes = SieveAxes<Dim>::kCount;
  static constexpr int kLevels = SieveAxes<Dim>::kLevels;
  using Heights = typename SieveAxes<Dim>::Numbers;

  struct Extent {
    Heights low;
    Heights high;
  };

  Heights heights_of(const Point<Dim>& point) const;
  Extent extent_of(const Box<Dim>& box, double growth) const;
  int level_of(int axis, double height) const;

  SieveAxes<Dim> axes_;
  std::array<int, Pieces::kCount> first_segments_;
  std::array<int, Pieces::kCount> last_segments_;
};

extern template class Sieve<2>;
extern template class Sieve<3>;

}  // namespace frechet

// A column is swept in two passes over its blocks. The first finds the cells that can be entered
// from below, and the second what can then be reached on their right sides. The loops over the
// segments of a block are written so that the compiler turns each into a few vector instructions.
#include "kernel/shared_paths/wavefront.h"

#include "kernel/base/interrupt.h"
#include "kernel/base/margins.h"
#include "kernel/base/vector_clones.h"
#include "kernel/base/vectors.h"

namespace frechet {
namespace {

template <int Dim>
using Segments = typename Wavefront<Dim>::Segments;
template <int Dim>
using Floats = typename Wavefront<Dim>::Floats;
template <int Dim>
using Visit = typename Wavefront<Dim>::Visit;

constexpr uint32_t kWholeBlock = (1U << kBlockSegments) - 1;
// A wavefront is *dense* if at least one block in this many is live.
constexpr int kDenseShare = 2;

constexpr std::array<uint32_t, kBlockSegments> kBits = [] {
  std::array<uint32_t, kBlockSegments> bits{};
  for (int k = 0; k < kBlockSegments; ++k) bits[k] = 1U << k;
  return bits;
}();

// These take their arguments by value. A reference would keep the loops from being vectorized.
inline float lesser(float x, float y) { return x < y ? x : y; }
inline float greater(float x, float y) { return x > y ? x : y; }
inline uint32_t all_bits_if(bool condition) { return -static_cast<uint32_t>(condition); }

// How far a box extends from its centre, along any axis.
template <int Dim>
double half_width(const Box<Dim>& box) {
  const Point<Dim> centre = interpolate(box.low, box.high, 0.5);
  return Box<Dim>{difference(box.low, centre), difference(box.high, centre)}.magnitude();
}

// A segment of the followed curve, taken backward from its end, and the widened distance.
template <int Dim>
struct Edge {
  std::array<float, Dim> end{};
  std::array<float, Dim> direction{};
  float length = 0;
  // GCC would branch on a literal 0, where it vectorizes a comparison with a variable.
  float zero = 0;
  float squared_radius = HUGE_VALF;

  // Squares would overflow for a segment that is far larger than the lines. Everything then counts
  // as near it.
  Edge(const Point<Dim>& from, const Point<Dim>& to, double distance) {
    constexpr double kLargest = 1e9;
    const double size = std::max({1.0, distance, Box<Dim>::around(from, to).magnitude()});
    if (!(size < kLargest)) return;
    const double norm = distance_between(from, to);
    for (int d = 0; d < Dim; ++d) {
      end[d] = static_cast<float>(to[d]);
      if (norm > kWavefrontLeastLength) direction[d] = static_cast<float>((from[d] - to[d]) / norm);
    }
    length = static_cast<float>(norm);
    const double radius = distance + size * kWavefrontMargin;
    squared_radius = static_cast<float>(radius * radius);
  }
};

// Returns a bit for each segment whose end is near the edge, so that its cell's top is open.
template <int Dim>
[[gnu::always_inline]] inline uint32_t open_tops(const Segments<Dim>& block,
                                                 const Edge<Dim>& edge) {
  uint32_t open = 0;
#pragma GCC unroll 1
  for (int k = 0; k < kBlockSegments; ++k) {
    float along = (block.end[0][k] - edge.end[0]) * edge.direction[0];
#pragma GCC unroll 2
    for (int d = 1; d < Dim; ++d) along += (block.end[d][k] - edge.end[d]) * edge.direction[d];
    along = lesser(greater(along, edge.zero), edge.length);
    float room = edge.squared_radius;
#pragma GCC unroll 3
    for (int d = 0; d < Dim; ++d) {
      const float gap = (block.end[d][k] - edge.end[d]) - along * edge.direction[d];
      room -= gap * gap;
    }
    open |= kBits[k] & all_bits_if(room >= 0);
  }
  return open;
}

// Moves the wavefront to the right sides of the cells, and returns a bit for each that is reached.
// In a cell that was not `entered` from below, a traversal cannot get under its `lowest` point.
template <int Dim>
[[gnu::always_inline]] inline uint32_t reach_sides(const Segments<Dim>& block,
                                                   const Edge<Dim>& edge, uint32_t entered,
                                                   Floats<Dim>& lowest) {
  Floats<Dim> raised;
  uint32_t reached = 0;
#pragma GCC unroll 1
  for (int k = 0; k < kBlockSegments; ++k) {
    float along = (edge.end[0] - block.end[0][k]) * block.direction[0][k];
#pragma GCC unroll 2
    for (int d = 1; d < Dim; ++d) along += (edge.end[d] - block.end[d][k]) * block.direction[d][k];
    float room = edge.squared_radius;
    if constexpr (Dim == 2) {
      // A cross product gives the gap in fewer steps, and with fewer roundings.
      const float gap = (edge.end[0] - block.end[0][k]) * block.direction[1][k] -
                        (edge.end[1] - block.end[1][k]) * block.direction[0][k];
      room -= gap * gap;
    } else {
#pragma GCC unroll 3
      for (int d = 0; d < Dim; ++d) {
        const float gap = (edge.end[d] - block.end[d][k]) - along * block.direction[d][k];
        room -= gap * gap;
      }
    }
    const float half_chord = std::sqrt(std::abs(room));
    const float bottom = block.bottom[k];
    const float before = lowest[k];
    const float low = greater(along - half_chord, (entered & kBits[k]) != 0 ? bottom : before);
    const float high = lesser(along + half_chord, edge.zero);
    raised[k] = low;
    reached |= kBits[k] & all_bits_if(room >= 0) & all_bits_if(low <= high);
  }
  lowest = raised;
  return reached;
}

// The arrays that a column reads and writes.
template <int Dim>
struct Sweep {
  const Segments<Dim>* blocks;
  int block_count;
  Floats<Dim>* lowest;
  Visit<Dim>* live;
  Visit<Dim>* visits;
  uint32_t* masks;
};

// Returns a bit for each cell that is left through its top, given those that are reached. The
// carries of an addition climb through each run of open tops.
inline uint32_t climbed(uint32_t reached, uint32_t open) {
  const uint32_t seeds = reached & open;
  return (((seeds + open) ^ open) | seeds) & open;
}

// Does what enter_cells() does, by testing every block. Where many are live, that is faster than
// the branches which would find the ones to test.
template <int Dim>
[[gnu::always_inline]] inline int enter_dense_cells(const Sweep<Dim> sweep, const Edge<Dim> edge,
                                                    int count) {
  for (int block = 0; block < sweep.block_count; ++block)
    sweep.masks[block] = open_tops<Dim>(sweep.blocks[block], edge);
  // A block that is not live reaches nothing, and is visited only if it is entered from below.
  std::fill_n(sweep.visits, sweep.block_count, Visit<Dim>{});
  for (int k = 0; k < count; ++k) sweep.visits[sweep.live[k].block] = sweep.live[k];
  int visited = 0;
  uint32_t origin = 0;
  uint32_t from_below = 0;
  for (int block = 0; block < sweep.block_count; ++block) {
    const uint32_t reached = sweep.visits[block].reached;
    const uint32_t continued = -from_below;
    origin =
        (origin & continued) | (static_cast<uint32_t>(sweep.visits[block].origin) & ~continued);
    const uint32_t open = sweep.masks[block];
    // The climb from below is kept apart, so that few steps wait for the previous block.
    const uint32_t entered = climbed(reached, open) << 1 | (continued & (open ^ (open + 1)));
    sweep.visits[visited] = {block, static_cast<int>(origin), reached, entered & kWholeBlock};
    visited += (reached | from_below) != 0 ? 1 : 0;
    from_below = entered >> kBlockSegments;
  }
  return visited;
}

// Lists the blocks that can be entered from the `count` live ones, and returns their number.
//
// Here and below, the arithmetic has a loop of its own. A branch or an address that waited for its
// result would keep the processor from working on several blocks at once.
template <int Dim>
[[gnu::always_inline]] inline int enter_cells(const Sweep<Dim> sweep, const Edge<Dim> edge,
                                              int count) {
  if (kDenseShare * count >= sweep.block_count) return enter_dense_cells<Dim>(sweep, edge, count);
  for (int k = 0; k < count; ++k)
    sweep.masks[k] = open_tops<Dim>(sweep.blocks[sweep.live[k].block], edge);
  int visited = 0;
  for (int next = 0; next < count;) {
    Visit<Dim> at = sweep.live[next];
    uint32_t open = sweep.masks[next++];
    for (uint32_t from_below = 0;; from_below = 1) {
      const uint32_t left = climbed(at.reached | from_below, open);
      const uint32_t entered = (left << 1 | from_below) & kWholeBlock;
      sweep.visits[visited++] = {at.block, at.origin, at.reached, entered};
      if ((left & kBits.back()) == 0 || ++at.block == sweep.block_count) break;
      if (next < count && sweep.live[next].block == at.block) {
        at.reached = sweep.live[next].reached;
        open = sweep.masks[next++];
      } else {
        at.reached = 0;
        open = open_tops<Dim>(sweep.blocks[at.block], edge);
      }
    }
  }
  return visited;
}

// Lists those of the `count` visited blocks that stay live, and returns their number.
template <int Dim>
[[gnu::always_inline]] inline int leave_cells(const Sweep<Dim> sweep, const Edge<Dim> edge,
                                              int count) {
  for (int k = 0; k < count; ++k) {
    const auto [block, origin, reached, entered] = sweep.visits[k];
    sweep.masks[k] = (reached | entered) &
                     reach_sides<Dim>(sweep.blocks[block], edge, entered, sweep.lowest[block]);
  }
  int kept = 0;
  for (int k = 0; k < count; ++k) {
    const uint32_t reached = sweep.masks[k];
    sweep.live[kept] = {sweep.visits[k].block, sweep.visits[k].origin, reached, 0};
    kept += reached != 0 ? 1 : 0;
  }
  return kept;
}

// Clang cannot clone a template, so each dimension has functions of its own.
FRECHET_VECTOR_CLONES int enter(const Sweep<2>& sweep, const Edge<2>& edge, int count) {
  return enter_cells<2>(sweep, edge, count);
}
FRECHET_VECTOR_CLONES int enter(const Sweep<3>& sweep, const Edge<3>& edge, int count) {
  return enter_cells<3>(sweep, edge, count);
}
FRECHET_VECTOR_CLONES int leave(const Sweep<2>& sweep, const Edge<2>& edge, int count) {
  return leave_cells<2>(sweep, edge, count);
}
FRECHET_VECTOR_CLONES int leave(const Sweep<3>& sweep, const Edge<3>& edge, int count) {
  return leave_cells<3>(sweep, edge, count);
}

}  // namespace

template <int Dim>
bool Wavefront<Dim>::is_sharp(const Lines<Dim>& lines, double distance) {
  constexpr double kMostWidening = 0.25;
  return half_width(lines.curve().box()) * kWavefrontMargin <= kMostWidening * distance;
}

template <int Dim>
Wavefront<Dim>::Wavefront(const Lines<Dim>& lines, double distance)
    : lines_(lines),
      blocks_((lines.curve().last() + kBlockSegments - 1) / kBlockSegments),
      lowest_(blocks_.size()),
      live_(blocks_.size()),
      masks_(blocks_.size()) {
  const Curve<Dim>& curve = lines.curve();
  centre_ = interpolate(curve.box().low, curve.box().high, 0.5);
  scale_ = 1 / std::max({half_width(curve.box()), distance, kLengthUnderflowError});
  for (Column& column : kept_) column.visits.resize(blocks_.size());
  for (int segment = 0; segment < static_cast<int>(blocks_.size()) * kBlockSegments; ++segment) {
    const Point<Dim> from = scaled(curve[std::min(segment, curve.last())]);
    const Point<Dim> to = scaled(curve[std::min(segment + 1, curve.last())]);
    const double length = distance_between(from, to);
    const double inverse = length > kWavefrontLeastLength ? 1 / length : 0;
    Segments& block = blocks_[segment / kBlockSegments];
    const int k = segment % kBlockSegments;
    for (int d = 0; d < Dim; ++d) {
      block.end[d][k] = static_cast<float>(to[d]);
      block.direction[d][k] = static_cast<float>((to[d] - from[d]) * inverse);
    }
    if (inverse == 0) block.direction[0][k] = 1;
    const bool is_real = segment < curve.last() && !lines.is_bridge(segment);
    block.bottom[k] = is_real ? static_cast<float>(-length - kWavefrontMargin) : 1;
    poll_interrupt(4);
  }
}

template <int Dim>
Point<Dim> Wavefront<Dim>::scaled(const Point<Dim>& point) const {
  Point<Dim> result;
  for (int d = 0; d < Dim; ++d) result[d] = (point[d] - centre_[d]) * scale_;
  return result;
}

// Appends the blocks of the segments `from` to `to`, which are nodes of this level, unless the tree
// shows that they miss the box. A traversal may start in any of their cells.
template <int Dim>
void Wavefront<Dim>::list_blocks(const Box<Dim>& near, int level, int from, int to, Visit*& end) {
  static_assert(kBlockSegments == 2 * kFanout);
  const Curve<Dim>& curve = lines_.curve();
  const int bits = level_bits(level);
  const int first = from >> bits;
  uint32_t met = 0;
#pragma GCC unroll 1
  for (int k = 0; k < kFanout; ++k) {
    uint32_t bit = kBits[k];
#pragma GCC unroll 3
    for (int d = 0; d < Dim; ++d) {
      bit &= all_bits_if(curve.lows(level, d)[first + k] <= near.high[d]) &
             all_bits_if(curve.highs(level, d)[first + k] >= near.low[d]);
    }
    met |= bit;
  }
  met &= (2U << (((to - 1) >> bits) - first)) - 1;
  ++work_;
  // A block is two leaves, and goes by the bit of its first.
  if (level == 0) met = (met | met >> 1) & 0b01010101U;
  for (; met != 0; met &= met - 1) {
    const int begin = (first + __builtin_ctz(met)) << bits;
    const int block = begin / kBlockSegments;
    if (level == 0) {
      *end++ = {block, block, 0, kWholeBlock};
    } else {
      list_blocks(near, level - 1, begin, std::min(begin + (1 << bits), to), end);
    }
  }
}

template <int Dim>
void Wavefront<Dim>::start(const Point<Dim>& point, double distance,
                           const std::vector<VertexRange>& starts) {
  point_ = scaled(point);
  distance_ = distance * scale_;
  columns_ = 0;
  work_ = 0;
  const Curve<Dim>& curve = lines_.curve();
  const int blocks = static_cast<int>(blocks_.size());
  Visit* visits = kept_[0].visits.data();
  Visit* end = visits;
  int block = 0;
  const auto list_up_to = [&](int vertex) {
    for (; block * kBlockSegments < vertex; ++block) *end++ = {block, block, 0, kWholeBlock};
  };
  if (!starts.empty()) {
    for (const VertexRange& range : starts) {
      block = std::max(block, range.first / kBlockSegments);
      list_up_to(range.last);
    }
  } else if (started_dense_) {
    // This start is likely to be dense like the last, and the tree would then skip little.
    list_up_to(curve.last());
  } else {
    list_blocks(Box<Dim>::around(point).grown(distance), curve.levels() - 1, 0, curve.last(), end);
  }
  const int count = static_cast<int>(end - visits);
  live_count_ =
      leave(Sweep<Dim>{blocks_.data(), blocks, lowest_.data(), live_.data(), visits, masks_.data()},
            Edge<Dim>(point_, point_, distance_), count);
  if (starts.empty()) started_dense_ = kDenseShare * live_count_ >= blocks;
  work_ += count;
  poll_interrupt(4 * work_);
}

template <int Dim>
void Wavefront<Dim>::advance(const Point<Dim>& point) {
  const Point<Dim> previous = std::exchange(point_, scaled(point));
  const Edge<Dim> edge(previous, point_, distance_);
  Column& column = kept_[columns_++ % kKeptColumns];
  const Sweep<Dim> sweep = {blocks_.data(),       static_cast<int>(blocks_.size()),
                            lowest_.data(),       live_.data(),
                            column.visits.data(), masks_.data()};
  column.count = enter(sweep, edge, live_count_);
  live_count_ = leave(sweep, edge, column.count);
  work_ += column.count + 2;
  poll_interrupt(4 * (column.count + 2));
}

template <int Dim>
std::vector<VertexRange> Wavefront<Dim>::ranges(int column) const {
  const Column& kept = kept_[column % kKeptColumns];
  std::vector<VertexRange> ranges;
  // Going down, a range is complete once the next block ends below its origin.
  for (int k = kept.count - 1; k >= 0;) {
    const int last = std::min((kept.visits[k].block + 1) * kBlockSegments, lines_.curve().last());
    int origin = kept.visits[k].origin;
    for (; k >= 0 && kept.visits[k].block + 1 >= origin; --k) origin = kept.visits[k].origin;
    const int first = origin * kBlockSegments;
    for (int line = lines_.line_of(last); line >= 0 && lines_.last(line) > first; --line) {
      const VertexRange range = {std::max(first, lines_.first(line)),
                                 std::min(last, lines_.last(line))};
      if (range.first < range.last) ranges.push_back(range);
    }
  }
  std::reverse(ranges.begin(), ranges.end());
  return ranges;
}

template class Wavefront<2>;
template class Wavefront<3>;

}  // namespace frechet

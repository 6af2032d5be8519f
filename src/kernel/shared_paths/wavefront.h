// Rules out most of the places at which crowded lines might follow a curve. Lines are *crowded*
// where they pass one place hundreds of times, as on laps or at a stop.
//
// This is Alt and Godau's sweep of the free-space diagram, one column at a time, from all starts at
// once. The *wavefront* is what can be reached on the grid line after a column. The sweep is
// relaxed, so that it runs on vectors of floats and on bit masks: the distance is widened to cover
// rounding, and within one column a traversal may also go left. So it keeps every true traversal,
// and a few more, which the exact search then rejects.
#pragma once

#include <cstdint>
#include <vector>

#include "kernel/curve/lines.h"

namespace frechet {

// The wavefront is kept by *blocks* of this many consecutive segments.
constexpr int kBlockSegments = 16;

template <int Dim>
class Wavefront {
 public:
  // How many of the last columns ranges() remembers.
  static constexpr int kKeptColumns = 8;

  // Whether floats resolve the distance on lines of this size. If not, as beside a fix at (0 0),
  // the widened distance would rule out too little to be worth a sweep.
  static bool is_sharp(const Lines<Dim>& lines, double distance);

  // Copies the lines, which must outlive this object, for distances of about the given one.
  Wavefront(const Lines<Dim>& lines, double distance);

  // Begins a sweep at the first vertex of a curve. Unless `starts` is empty, traversals need only
  // be kept if they start in one of those ranges, which must be in order.
  void start(const Point<Dim>& point, double distance, const std::vector<VertexRange>& starts);
  // Sweeps the column of the segment that leads to the next vertex.
  void advance(const Point<Dim>& point);

  bool empty() const { return live_count_ == 0; }
  int columns() const { return columns_; }
  int first_kept() const { return std::max(columns_ - kKeptColumns, 0); }
  // The number of blocks that were tested since start().
  int64_t work() const { return work_; }

  // Returns ranges in order, each within one line. Every traversal that gets to the left side of
  // this column, counted from 0, stays in one of them from its start until it leaves the column.
  std::vector<VertexRange> ranges(int column) const;

  // A vertex before which no traversal to the wavefront starts. The wavefront must not be empty.
  int earliest_start() const { return live_[0].origin * kBlockSegments; }

  // One float for each segment of a block.
  struct alignas(64) Floats : std::array<float, kBlockSegments> {};
  // A point of a segment is given by how far it lies beyond the end, which is 0 or less.
  struct Segments {
    std::array<Floats, Dim> end;
    std::array<Floats, Dim> direction;  // of length 1, even for a point
    Floats bottom;  // of the cell: the start, or 1 for a segment that belongs to no line
  };
  // A block that a sweep has entered. No traversal to it starts before the block `origin`. Lists
  // of them are in the order of their blocks, and so also of their origins.
  struct Visit {
    int block;
    int origin;
    // These have a bit for each cell that is reached from the left, and from below.
    uint32_t reached;
    uint32_t entered;
  };

 private:
  struct Column {
    std::vector<Visit> visits;
    int count = 0;
  };

  Point<Dim> scaled(const Point<Dim>& point) const;
  void list_blocks(const Box<Dim>& near, int level, int from, int to, Visit*& end);

  const Lines<Dim>& lines_;
  // Points are moved and scaled, so that the lines and the distance are at most 1 in size.
  Point<Dim> centre_;
  double scale_;
  std::vector<Segments> blocks_;
  // For each segment on which the wavefront lies, the lowest point that is reached.
  std::vector<Floats> lowest_;

  Point<Dim> point_{};
  double distance_ = 0;
  std::vector<Visit> live_;
  int live_count_ = 0;
  bool started_dense_ = false;
  std::vector<uint32_t> masks_;  // scratch space, one for each block
  // The blocks that each of the last columns entered, in a ring buffer.
  std::array<Column, kKeptColumns> kept_;
  int columns_ = 0;
  int64_t work_ = 0;
};

extern template class Wavefront<2>;
extern template class Wavefront<3>;

}  // namespace frechet

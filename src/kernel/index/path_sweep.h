// Bounds the shared paths (shared_paths.h) of one polyline with another, from outside or from
// inside, in one pass and in plain doubles. It is meant for summaries, which have few segments.
//
// The method is the propagation of Alt and Godau (1995) through the free-space diagram, row by row,
// over only those cells that a sieve has left. A traversal may start anywhere, and each reached
// point is labelled with the earliest start that reaches it. The rows end at *checkpoints* on the
// measured polyline: its vertices, and further points by bisection wherever a path starts or ends.
// The inner bound lets paths start and end only there. The outer bound extends each path to the
// checkpoints around it.
#pragma once

#include <cstdint>
#include <vector>

#include "kernel/index/segment_blocks.h"

namespace frechet {

// A summary with what the sweep asks of each segment.
template <int Dim>
struct SweptSummary {
  // Borrows the summary, and reuses this object's memory.
  void assign(const Summary<Dim>& given);
  // The summary's weights, or else its lengths.
  const std::vector<typename Summary<Dim>::Weight>& measures() const {
    return summary->weights.empty() ? lengths : summary->weights;
  }

  const Summary<Dim>* summary = nullptr;
  SegmentBlocks<Dim> segments;
  // The length before each vertex, without the bridges.
  std::vector<typename Summary<Dim>::Weight> lengths;
};

// For each segment of the measured polyline, the blocks of the other that may be near it. They
// ascend.
struct NearBlocks {
  // Those of segment i are others[firsts[i]] up to others[firsts[i + 1]].
  std::vector<int> firsts;
  std::vector<int> others;
};

enum class Bound : uint8_t { kInner, kOuter };

struct SweepRequest {
  Bound bound;
  Sharing sharing;
  // Rows are bisected down to this length.
  double resolution;
  // The sweep starts on this segment. No path may start before it.
  int first_segment;
  // It stops after its first part, or once this much of the measure is in no part.
  bool wants_first_part_only;
  double most_unshared;
};

// The object only keeps its memory from one sweep to the next.
template <int Dim>
class PathSweep {
 public:
  // Returns disjoint stretches of `a`, in order. Up to rounding, those of the inner bound lie on
  // shared paths with `b`, and those of the outer bound contain all shared paths. No ring is
  // unrolled. If the sweep stops early, or runs over its budget, the outer bound includes the rest.
  const std::vector<Stretch>& run(const SweptSummary<Dim>& a, const SweptSummary<Dim>& b,
                                  const NearBlocks& near, const SweepRequest& request);

 private:
  struct Checkpoint {
    Point<Dim> point;
    Location at;
    double length_before;
  };

  // A free point at the latest checkpoint, and the earliest checkpoint from which it is reached.
  // The rest of its free interval on that segment is reached too.
  struct Reached {
    // The segment of `b`. It is negated, as is the offset, if `b` is followed backward.
    int cell;
    int start;
    double offset;
  };

  // What is reached in one direction along `b`, in the order of that direction.
  struct Front {
    std::vector<Reached> now;
    std::vector<Reached> next;
  };

  // A piece of one segment of `a`, by its offsets, and the near blocks in candidates_.
  struct Row {
    int segment;
    double from;
    double to;
    size_t first_candidate;
    size_t end_candidate;
  };

  void start_at(const Row& first_row);
  bool has_lasting_path() const;
  void cross(const Row& row);
  Row narrowed(const Row& row);
  int propagate(const Row& row, const Point<Dim>& end);
  template <int kStep>
  int propagate(const Row& row, Front& front);
  void list_free_intervals(const Row& row, const Point<Dim>& end);
  void finish(const Row& row, const Point<Dim>& end, int earliest_start);
  void note_path(int start);
  bool spans_enough(int start);
  Point<Dim> point_on(int segment, double offset) const;
  double measure_before(const Location& at) const;

  const SweptSummary<Dim>* a_ = nullptr;
  const SweptSummary<Dim>* b_ = nullptr;
  SweepRequest request_{};
  int64_t work_left_ = 0;
  // A stack of the size `stacked_`, with a list for each level of the bisection.
  std::vector<int> candidates_;
  size_t stacked_ = 0;
  // Those since the latest row that nothing was near.
  std::vector<Checkpoint> checkpoints_;
  // Those of the end of the latest row. They ascend, between two that lie beyond all segments.
  std::vector<FreeInterval> free_;
  size_t free_count_ = 0;
  Front forward_;
  Front backward_;
  // The least start in the fronts.
  int earliest_start_ = 0;
  // The first vertex of the line, or -1 if the sweep started after it.
  int line_first_ = 0;
  // This checkpoint is min_span from a later one.
  int spanning_ = 0;
  // No two checkpoints from the earliest start up to this one are min_span apart.
  int short_until_ = 0;
  std::vector<Stretch> parts_;
  // The measure between the parts, and before the first.
  double unshared_ = 0;
};

extern template struct SweptSummary<2>;
extern template struct SweptSummary<3>;
extern template class PathSweep<2>;
extern template class PathSweep<3>;

}  // namespace frechet

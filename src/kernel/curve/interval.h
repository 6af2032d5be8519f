// Exact names for places on a curve, and for the free parts of a line of the free-space diagram.
#pragma once

// GCC 12 sees an overflow where a small_vector grows from a capacity that it never has.
#pragma GCC diagnostic push
#if !defined(__clang__)
#pragma GCC diagnostic ignored "-Wstringop-overflow"
#endif
#include <boost/container/small_vector.hpp>
#pragma GCC diagnostic pop

namespace frechet {

// Slots number the vertices and the open segments between them in order: vertex v is slot 2v, and
// the segment after it is slot 2v + 1.
constexpr int vertex_slot(int vertex) { return 2 * vertex; }
constexpr int segment_slot(int segment) { return 2 * segment + 1; }
constexpr bool is_segment(int slot) { return (slot & 1) != 0; }
constexpr int vertex_before(int slot) { return slot >> 1; }
constexpr int vertex_after(int slot) { return (slot + 1) >> 1; }

// A vertex, or a root of the disc around vertex `center` of the other curve on a segment. Whether
// it is the entry or the exit follows from its use. No square root is taken until two places on
// the same segment are compared.
struct ExactLocation {
  int slot;
  int center;

  static ExactLocation at_vertex(int vertex) { return {vertex_slot(vertex), 0}; }
  // By name. Different names may mean one point.
  bool operator==(const ExactLocation& other) const {
    return slot == other.slot && center == other.center;
  }
};

// A maximal part of one curve within the distance of one vertex of the other.
struct Interval {
  static constexpr int kUnreached = -1;

  // A vertex or an entry. Once the interval is reached, its first reachable place.
  ExactLocation start;
  // The slot of its last vertex, or of the segment on which it leaves the vertex's disc.
  int end;
  // kUnreached, or what the observer chose to remember of how it was reached.
  int trace;

  bool reached() const { return trace != kUnreached; }
};

// Most lines have a few intervals, so the recursion rarely allocates.
using Intervals = boost::container::small_vector<Interval, 16>;

}  // namespace frechet

// Exact locations on a curve, and the free intervals between them. docs/internals/free_space.md
// draws both.
//
// The end of a free interval is usually irrational. So it is stored symbolically, as the segment
// and the disc that meet there, and is never rounded.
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

// Either a vertex, or a point at which a segment enters or leaves the disc around the vertex
// `center` of the other curve. Whether it is the entry or the exit follows from its use. No square
// root is taken until two locations on the same segment are compared.
struct ExactLocation {
  int slot;
  int center;

  static ExactLocation at_vertex(int vertex) { return {vertex_slot(vertex), 0}; }
  // This compares the members only. Two locations that differ in them may still be the same point.
  bool operator==(const ExactLocation& other) const {
    return slot == other.slot && center == other.center;
  }
};

// A maximal part of one curve within the distance of one vertex of the other.
struct Interval {
  static constexpr int kUnreached = -1;

  // A vertex or an entry. Once the interval is reached, this moves up to its first reachable
  // location.
  ExactLocation start;
  // The slot of its last vertex, or of the segment on which it leaves the vertex's disc.
  int end;
  // This is kUnreached, or the number by which the observer remembers how the interval was reached.
  int trace;

  bool reached() const { return trace != kUnreached; }
};

// Most grid lines have only a few intervals, so the decider rarely allocates.
using Intervals = boost::container::small_vector<Interval, 16>;

}  // namespace frechet

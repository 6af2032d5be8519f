// Skips the parts of a long, straight run of vertices that are clear of other lines.
//
// On the globe, a fix at (0 0) makes two edges of thousands of pieces each. Those of other such
// fixes run beside them for thousands of kilometres, inside the same boxes. But the pieces of one
// edge lie in a plane, so here each node of the tree of boxes is bounded by a thin *slab* too, as
// in a strip tree (Ballard, 1981).
#pragma once

#include <unordered_map>

#include "kernel/base/location.h"
#include "kernel/curve/curve.h"

namespace frechet {

// A run may wind enough to advance by only 0.98 of its span, and is followed for an advance of
// twice the distance by a curve that stands still.
constexpr double kLeastOpposedSpan = 2.1;

// Both curves must outlive it. Slabs are made on first use, so a curve that has no straight run
// costs only a look at one vertex in 32.
template <int Dim>
class StraightRuns {
 public:
  StraightRuns(const Curve<Dim>& curve, const Curve<Dim>& other, double distance)
      : own_{curve, {}}, other_{other, {}}, distance_(distance) {}

  // Returns the next stretch, from `from` up to the vertex `last`, that may come within the
  // distance of the other curve. It ends at a vertex, and all before it is surely clear.
  Stretch next_doubtful(Location from, int last);

  // Looks for a straight run around a vertex, near which the other curve only goes the opposite
  // way. Returns its last vertex, or `vertex` if there is none. The other curve follows no stretch
  // of such a run that spans kLeastOpposedSpan times the distance.
  int opposed_until(int vertex);

 private:
  // The vertices of a node are within `thickness` of the plane through `start` with this normal,
  // which in two dimensions is a line. They are also within `bulge` of the chord to `end`.
  struct Slab {
    Point<Dim> start;
    Point<Dim> end;
    Point<Dim> normal;  // of length 1, or 0
    double thickness;
    double bulge;
    // The direction of the chord, from which that of each segment is at most `winding` away.
    Point<Dim> heading;
    double winding;
  };
  struct Tree {
    const Curve<Dim>& curve;
    std::unordered_map<int, Slab> slabs;

    const Slab& slab(int level, int node);
  };

  // Whether segments of the other curve matter if they go the opposite way.
  enum class Opposed { kCounts, kIsIgnored };

  bool is_straight(int vertex) const;
  int clear_segments(int vertex);
  bool is_node_clear(int level, int node, Opposed opposed);
  bool is_clear(const Box<Dim>& box, const Slab& slab, Opposed opposed, int level, int from,
                int to);
  bool are_apart(const Slab& slab, const Slab& other) const;

  Tree own_;
  Tree other_;
  double distance_;
  // The last result of next_doubtful(), which later calls tend to ask for again.
  Stretch doubtful_;
  // The last leaf for which opposed_until() found nothing.
  int unopposed_leaf_ = -1;
};

extern template class StraightRuns<2>;
extern template class StraightRuns<3>;

}  // namespace frechet

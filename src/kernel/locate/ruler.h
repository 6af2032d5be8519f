// A Ruler measures lines for the search of locate.h. It converts between ticks and locations, knows
// the length up to each and the side that a point is on, and finds the ticks near a point by
// descending the tree of boxes (curve.h).
#pragma once

#include <optional>
#include <vector>

#include "kernel/base/vectors.h"
#include "kernel/curve/stretch.h"
#include "kernel/locate/locate.h"
#include "kernel/locate/ticks.h"

namespace frechet {

// A point's view of a node of the tree of boxes.
struct NodeView {
  int level;
  int index;
  Ticks ticks;
  // These bound the squared distance from the point to the node's segments.
  double squared_nearest;
  double squared_farthest;
};

struct Bounds {
  double low;
  double high;
};

template <int Dim>
class Ruler {
 public:
  // The lines must outlive this object.
  Ruler(const Lines<Dim>& lines, Side side);

  const Curve<Dim>& curve() const { return lines_.curve(); }
  // Costs that differ by no more than this are equal but for rounding.
  double tie() const { return tie_; }
  // Returns the distance with room for rounding, so that a point on the lines is within 0 of them.
  double with_rounding(double distance) const {
    return distance + rounding_of(curve(), curve(), distance) + kLeastSquarableLength;
  }

  Ticks whole() const { return {0, at_vertex(curve().last())}; }
  Tick at_vertex(int vertex) const { return Tick{vertex} << bits_; }
  // Rounds down.
  Tick tick_of(int segment, double fraction) const {
    return at_vertex(segment) + static_cast<Tick>(fraction * ticks_per_segment_);
  }
  // A vertex belongs to the segment after it, unless it is the last.
  int segment_of(Tick tick) const {
    return std::min(static_cast<int>(tick >> bits_), curve().last() - 1);
  }
  double fraction_on(int segment, Tick tick) const {
    return static_cast<double>(tick - at_vertex(segment)) * fraction_per_tick_;
  }
  Location location(Tick tick) const {
    const int segment = segment_of(tick);
    return Location::on_segment(segment, fraction_on(segment, tick));
  }
  double length_to(Tick tick) const {
    const int segment = segment_of(tick);
    return lengths_[segment] +
           fraction_on(segment, tick) * (lengths_[segment + 1] - lengths_[segment]);
  }

  // A unit vector. A segment of no length has that of a neighbour, so that a repeated vertex
  // changes no side. It is zero if its whole line has no length.
  const Point<Dim>& direction(int segment) const { return directions_[segment]; }
  // What the distance from a point to a segment is multiplied by, given the side that it is on.
  double side_factor(const Point<Dim>& point, int segment) const {
    return normals_ && dot((*normals_)[segment], difference(point, curve()[segment])) < 0
               ? kWrongSideFactor
               : 1;
  }
  // Bounds the distance times the side's factor, over a node's segments.
  Bounds weighted_distances(const Point<Dim>& point, const NodeView& node) const;
  // The distance times the side's factor, at a tick that is not inside a bridge.
  double weighted_distance(const Point<Dim>& point, Tick tick) const;

  // Finds the nearest of the segments that hold these ticks, bridges included.
  Nearest nearest(const Point<Dim>& point, const Ticks& range) const;
  // Returns the longest run of ticks around `tick` that stays within the radius of the point.
  Ticks run_around(const Point<Dim>& point, Tick tick, double radius) const;

  // Presents the ticks of `range` that are within the radius of a point, in order. A node that is
  // wholly within it goes to take_node(NodeView), which returns false to be shown its parts. The
  // rest go to take_segment(segment, Ticks). Neighbours both have the vertex between them.
  //
  // Which ticks are presented does not depend on the nodes that are taken. A callback may end the
  // search by emptying `range`.
  template <class TakeNode, class TakeSegment>
  void search(const Point<Dim>& point, double radius, const Ticks& range, const TakeNode& take_node,
              const TakeSegment& take_segment) const {
    if (range.empty()) return;
    const auto descend = [&](const auto& self, int level, int from, int to) -> void {
      const int bits = level_bits(level);
      for (int index = from >> bits; index <= to >> bits && !range.empty(); ++index) {
        poll_interrupt(8);
        if (level < 0) {
          const Ticks ticks = intersection(ticks_within(point, radius, index), range);
          if (!ticks.empty() && !lines_.is_bridge(index)) take_segment(index, ticks);
          continue;
        }
        NodeView node = view(point, level, index);
        if (node.squared_nearest > radius * radius) continue;
        const int first = std::max(from, index << bits);
        const int last = std::min(to, ((index + 1) << bits) - 1);
        node.ticks = intersection({at_vertex(first), at_vertex(last + 1)}, range);
        const bool taken = node.squared_farthest <= radius * radius &&
                           !has_bridge(first, last + 1) && take_node(node);
        if (!taken) self(self, level - 1, first, last);
      }
    };
    descend(descend, curve().levels() - 1, segment_of(std::max<Tick>(range.first - 1, 0)),
            segment_of(range.last));
  }

 private:
  bool has_bridge(int from_vertex, int to_vertex) const {
    return lines_.count() > 1 && lines_.last(lines_.line_of(from_vertex)) < to_vertex;
  }

  NodeView view(const Point<Dim>& point, int level, int index) const {
    NodeView node = {level, index, {}, 0, 0};
    for (int d = 0; d < Dim; ++d) {
      const double below = curve().lows(level, d)[index] - point[d];
      const double above = point[d] - curve().highs(level, d)[index];
      const double gap = std::max(std::max(below, above), 0.0);
      const double span = std::min(below, above);
      node.squared_nearest += gap * gap;
      node.squared_farthest += span * span;
    }
    return node;
  }

  // The ticks of a segment that are within the radius of a point, rounded outward.
  Ticks ticks_within(const Point<Dim>& point, double radius, int segment) const;

  const Lines<Dim>& lines_;
  int bits_;
  double ticks_per_segment_;
  double fraction_per_tick_;
  std::vector<double> lengths_;
  double tie_;
  std::vector<Point<Dim>> directions_;
  // For each segment, a vector towards the expected side, if there is one. They are kept as a curve
  // for its tree of boxes, whose nodes cover the same segments as those of the lines.
  std::optional<Curve<Dim>> normals_;
};

extern template class Ruler<2>;
extern template class Ruler<3>;

}  // namespace frechet

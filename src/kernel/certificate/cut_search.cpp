// A depth-first search over the walls. A priority search tree (McCreight, 1985) finds the walls
// that can follow each one, and removes them so that none is visited twice.
#include "kernel/certificate/cut_search.h"

#include <stdexcept>

#include "kernel/base/interrupt.h"

namespace frechet {
namespace {

// A cut runs up vertical walls, and leftward along horizontal ones. So it enters each wall at the
// lower right end, and leaves it at the upper left.
struct WallEnd {
  enum Which { kLowerRight, kUpperLeft };

  std::array<int, 2> slots;
  int center;

  static WallEnd of(const Wall& wall, Which which) {
    WallEnd end = {{}, wall.vertex};
    end.slots[wall.axis] = (wall.axis == 1) == (which == kUpperLeft) ? wall.high : wall.low;
    end.slots[1 - wall.axis] = vertex_slot(wall.vertex);
    return end;
  }

  ExactLocation location(int axis) const { return {slots[axis], center}; }

  Step step(Which which) const {
    Step result;
    for (int axis = 0; axis < 2; ++axis) {
      const CertifiedLocation::Kind kind = (axis == 1) == (which == kUpperLeft)
                                               ? CertifiedLocation::kBeforeEntry
                                               : CertifiedLocation::kAfterExit;
      const int index = vertex_before(slots[axis]);
      result[axis] = is_segment(slots[axis]) ? CertifiedLocation{kind, index, center}
                                             : CertifiedLocation::at_vertex(index);
    }
    return result;
  }
};

// The walls that the search has not reached. Their lower right ends are sorted along axis 0, and
// each node of a binary tree over them knows the one that is lowest on axis 1. This serves as the
// priority search tree.
template <int Dim>
class UnreachedWalls {
 public:
  struct Entry {
    WallEnd start;
    int wall;
  };

  UnreachedWalls(const FreeSpace<Dim>& space, std::vector<Entry> entries)
      : space_(space), entries_(std::move(entries)) {
    std::sort(entries_.begin(), entries_.end(), [&](const Entry& x, const Entry& y) {
      poll_interrupt(1);
      return space.compare(0, x.start.location(0), Root::kEntry, y.start.location(0),
                           Root::kEntry) < 0;
    });
    const int count = static_cast<int>(entries_.size());
    while (leaves_ < count) leaves_ *= 2;
    lowest_.assign(2 * static_cast<size_t>(leaves_), kNone);
    for (int k = 0; k < count; ++k) lowest_[leaves_ + k] = k;
    for (int node = leaves_ - 1; node > 0; --node) update(node);
  }

  // Reports and deletes the walls that start to the lower right of an upper left end.
  template <class Report>
  void take(const WallEnd& end, const Report& report) {
    const auto first = std::partition_point(entries_.begin(), entries_.end(), [&](const Entry& x) {
      return !is_past(0, x.start, end);
    });
    take(1, 0, leaves_, static_cast<int>(first - entries_.begin()), end, report);
  }

 private:
  static constexpr int kNone = -1;

  // Ends on one segment are open, so there the order must be strict.
  bool is_past(int axis, const WallEnd& later, const WallEnd& earlier) const {
    const int order = space_.compare(axis, later.location(axis), Root::kEntry,
                                     earlier.location(axis), Root::kExit);
    return order > 0 || (order == 0 && !is_segment(later.slots[axis]));
  }

  void update(int node) {
    poll_interrupt(1);
    const int x = lowest_[2 * static_cast<size_t>(node)];
    const int y = lowest_[2 * static_cast<size_t>(node) + 1];
    lowest_[node] =
        x == kNone || (y != kNone && space_.compare(1, entries_[y].start.location(1), Root::kExit,
                                                    entries_[x].start.location(1), Root::kExit) < 0)
            ? y
            : x;
  }

  // Returns whether anything was deleted.
  template <class Report>
  bool take(int node, int begin, int size, int first, const WallEnd& end, const Report& report) {
    if (begin + size <= first || lowest_[node] == kNone ||
        !is_past(1, end, entries_[lowest_[node]].start)) {
      return false;
    }
    if (size == 1) {
      report(entries_[begin].wall);
      lowest_[node] = kNone;
      return true;
    }
    // The leftmost wall is reported last, so that it is followed first.
    const bool right = take(2 * node + 1, begin + size / 2, size / 2, first, end, report);
    const bool left = take(2 * node, begin, size / 2, first, end, report);
    if (left || right) update(node);
    return left || right;
  }

  const FreeSpace<Dim>& space_;
  std::vector<Entry> entries_;
  int leaves_ = 1;
  std::vector<int> lowest_;
};

}  // namespace

template <int Dim>
std::vector<Step> find_cut(const FreeSpace<Dim>& space, const std::vector<Wall>& walls) {
  constexpr int kFromSide = -1;
  std::vector<int> predecessor(walls.size(), kFromSide);
  std::vector<int> pending;
  std::vector<typename UnreachedWalls<Dim>::Entry> others;
  pending.reserve(walls.size());
  others.reserve(walls.size());
  for (int wall = 0; wall < static_cast<int>(walls.size()); ++wall) {
    const WallEnd start = WallEnd::of(walls[wall], WallEnd::kLowerRight);
    if (start.slots[0] == vertex_slot(space.end()[0]) || start.slots[1] == 0) {
      pending.push_back(wall);
    } else {
      others.push_back({start, wall});
    }
  }
  UnreachedWalls<Dim> unreached(space, std::move(others));

  while (!pending.empty()) {
    const int wall = pending.back();
    pending.pop_back();
    poll_interrupt(16);
    const WallEnd end = WallEnd::of(walls[wall], WallEnd::kUpperLeft);
    if (end.slots[0] == 0 || end.slots[1] == vertex_slot(space.end()[1])) {
      std::vector<Step> steps;
      for (int link = wall; link != kFromSide; link = predecessor[link]) {
        steps.push_back(WallEnd::of(walls[link], WallEnd::kUpperLeft).step(WallEnd::kUpperLeft));
        steps.push_back(WallEnd::of(walls[link], WallEnd::kLowerRight).step(WallEnd::kLowerRight));
      }
      std::reverse(steps.begin(), steps.end());
      return steps;
    }
    unreached.take(end, [&](int next) {
      predecessor[next] = wall;
      pending.push_back(next);
    });
  }
  throw std::logic_error("the decider said no, but left no cut");
}

template std::vector<Step> find_cut(const FreeSpace<2>&, const std::vector<Wall>&);
template std::vector<Step> find_cut(const FreeSpace<3>&, const std::vector<Wall>&);

}  // namespace frechet

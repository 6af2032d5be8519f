// Finds the best chain of fixes that a further fix can continue, by branch and bound in a k-d tree
// over space and time.
//
// The fixes from which one can be reached lie in a cone that opens towards the past. Each node
// knows a box around its fixes, their earliest time and their best chain, and so bounds what they
// can offer. A search skips the nodes outside the cone, and those that cannot beat what it has.
// Scanning back through the fixes would be quadratic, since a fix at (0 0) is a day's drive away.
//
// The bounds are computed by the same monotone operations as the values that they bound. So the
// answers are those of a scan, bit for bit, whatever the shape of the tree.
#pragma once

#include <optional>
#include <tuple>
#include <vector>

#include "kernel/clean/speed_limit.h"

namespace frechet {

// Consecutive fixes at one point, which count as one. Usually it is a single fix.
template <int Dim>
struct Reading {
  Point<Dim> point;
  double arrival;
  double departure;
};

// A sequence of readings, each of which can be reached from the one before. The default is empty.
struct Chain {
  static constexpr int kNoReading = -1;

  // More readings are better, then a shorter line, and then a later end.
  bool beats(const Chain& other) const {
    return std::tie(count, other.length, last) > std::tie(other.count, length, other.last);
  }

  int count = 0;
  int last = kNoReading;
  double length = 0;
};

template <int Dim>
class ChainTree {
 public:
  // Makes room for a chain at each reading, in O(n log n). The readings must outlive the tree.
  ChainTree(const std::vector<Reading<Dim>>& readings, SpeedLimit<Dim> limit);

  // Chains must be added in the order of their last readings, one for each at most. O(log n).
  void add(const Chain& chain);
  void remove_all();

  // Returns the best of the added chains that have at least `least_count` >= 1 readings, and from
  // whose end `next` can be reached. Its length includes the way to `next`.
  std::optional<Chain> best_before(const Reading<Dim>& next, int least_count) const;

 private:
  // Stands for some chains, or for one. `best` has their greatest count, and among the chains of
  // that count, the least length and the latest end.
  struct Summary {
    Box<Dim> ends;
    double departure;
    Chain best;
  };

  // A node, and the slots beneath it. Node k has the children 2k and 2k + 1.
  struct Subtree {
    static constexpr int kLeafSlots = 8;

    bool is_leaf() const { return end - begin <= kLeafSlots; }
    int middle() const { return begin + (end - begin) / 2; }
    Subtree left() const { return {2 * node, begin, middle()}; }
    Subtree right() const { return {2 * node + 1, middle(), end}; }

    int node;
    int begin;
    int end;
  };

  Subtree root() const { return {1, 0, static_cast<int>(readings_.size())}; }
  void arrange(const Subtree& tree, std::vector<int>& order);
  Summary summary_of(const Chain& chain) const;
  Chain offer(const Summary& summary, const Reading<Dim>& next, const Chain& to_beat) const;
  void search(const Subtree& tree, const Reading<Dim>& next, Chain& best) const;

  const std::vector<Reading<Dim>>& readings_;
  SpeedLimit<Dim> limit_;
  std::vector<int> slot_of_reading_;
  std::vector<Chain> slots_;
  std::vector<Summary> nodes_;
};

extern template class ChainTree<2>;
extern template class ChainTree<3>;

}  // namespace frechet

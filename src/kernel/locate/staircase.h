// The state of a dynamic programme that places points in order. For each tick, it has the best
// score of the points so far, among the placings with no place after that tick.
//
// That score can only improve from tick to tick, so it is a staircase, and is stored as its rises.
// A further point adds its offers to the staircase, and then the running maximum makes a staircase
// of it again. In terms of rises, a better offer adds one, and a worse one uses up those that
// follow. So the amortized time for an offer is logarithmic, however many rises it spans. This is
// patience sorting, the method for a longest increasing subsequence, with weights and intervals.
#pragma once

#include <cstddef>
#include <map>
#include <vector>

#include "kernel/locate/ticks.h"

namespace frechet {

// More points are better than fewer at any cost.
struct Score {
  int placed = 0;
  double cost = 0;

  void operator+=(const Score& other) {
    placed += other.placed;
    cost += other.cost;
  }
};

// What the best placing does with a point, if no place may be after a tick. A choice is valid from
// the tick `from` up to that of the next one. Before the first, the point is left out.
class Choice {
 public:
  enum Kind { kLeftOut, kAtThatTick, kJustBeforeFrom };

  Choice(Tick from, Kind kind) : bits_(static_cast<uint64_t>(from) << kKindBits | kind) {}

  Tick from() const { return static_cast<Tick>(bits_ >> kKindBits); }
  Kind kind() const { return static_cast<Kind>(bits_ % (1 << kKindBits)); }

 private:
  // Choices are most of the search's memory, and ticks leave these bits free.
  static constexpr int kKindBits = 2;

  uint64_t bits_;
};

class Staircase {
 public:
  // A later placing is better only if it saves more than `tie`.
  explicit Staircase(double tie = 0) : tie_(tie) {}

  // Takes a further point. Its offers must ascend, must not overlap, and must not start before
  // lowest(). Appends the point's choices to `choices`, if that is given.
  void add(const std::vector<Offer>& offers, std::vector<Choice>* choices = nullptr);

  // These raise lowest(), and free what is before it: to a tick, or else to the first tick at which
  // so many points are placed. The second returns false if there is none.
  void forget_before(Tick tick);
  bool forget_fewer_than(int placed);

  Tick lowest() const { return lowest_; }
  // The tick from which on the score is the best.
  Tick top() const;
  // This takes linear time.
  Score best() const;
  size_t rises() const;

 private:
  struct Rise {
    Tick tick;
    Score by;
  };
  using Block = std::vector<Rise>;
  using Blocks = std::map<Tick, Block>;

  void list_changes(const std::vector<Offer>& offers);
  Blocks::iterator replace_with_merged(Blocks::iterator block);
  template <class Condition>
  void forget_while(const Condition& condition);

  double tie_;
  Tick lowest_ = 0;
  // The sum of the rises that were forgotten.
  Score base_;
  // The rises in order. Each block has some, and is filed under a tick that is after all rises of
  // the one before. A node for each rise would take over twice the memory.
  Blocks blocks_;
  // These are kept between calls of add() only for their memory.
  Block changes_;
  Block merged_;
};

}  // namespace frechet

// Merges a point's offers into the rises of a Staircase, one block of them at a time.
#include "kernel/locate/staircase.h"

#include <algorithm>
#include <limits>

#include "kernel/base/interrupt.h"

namespace frechet {
namespace {

constexpr ptrdiff_t kRisesInNewBlock = 24;
// A block gives memory back if it has room for twice its rises and this many more.
constexpr size_t kSpareRises = 8;
constexpr Tick kBeyondAll = std::numeric_limits<Tick>::max();

}  // namespace

// A change is like a rise, but may also be for the worse.
void Staircase::list_changes(const std::vector<Offer>& offers) {
  changes_.resize(2 * offers.size());
  auto change = changes_.begin();
  for (auto offer = offers.begin(); offer != offers.end();) {
    *change++ = {offer->ticks.first, {1, offer->cost}};
    const Offer* latest = &*offer;
    for (++offer; offer != offers.end() && offer->ticks.first == latest->ticks.last + 1; ++offer) {
      *change++ = {offer->ticks.first, {0, offer->cost - latest->cost}};
      latest = &*offer;
    }
    *change++ = {latest->ticks.last + 1, {-1, -latest->cost}};
  }
  changes_.erase(change, changes_.end());
}

void Staircase::add(const std::vector<Offer>& offers, std::vector<Choice>* choices) {
  if (offers.empty()) return;
  list_changes(offers);
  // Every tick must belong to a block.
  if (blocks_.empty()) {
    blocks_.try_emplace(0);
  } else if (blocks_.begin()->first > 0) {
    auto first = blocks_.extract(blocks_.begin());
    first.key() = 0;
    blocks_.insert(std::move(first));
  }
  // How far the score with this point's offer is behind its running maximum.
  Score balance;
  int offers_here = 0;
  Choice::Kind kind = Choice::kLeftOut;
  auto change = changes_.cbegin();
  auto block = blocks_.begin();
  while (block != blocks_.end()) {
    // While nothing is owed, the rises up to the next change stay as they are.
    if (kind != Choice::kJustBeforeFrom) {
      if (change == changes_.cend()) break;
      block = std::prev(blocks_.upper_bound(change->tick));
    }
    const Tick end = std::next(block) == blocks_.end() ? kBeyondAll : std::next(block)->first;
    const Block& rises = block->second;
    merged_.clear();
    for (auto rise = rises.begin();;) {
      const Tick next_change = change == changes_.cend() ? end : std::min(change->tick, end);
      if (kind != Choice::kJustBeforeFrom) {
        const auto first_kept = rise;
        while (rise != rises.end() && rise->tick < next_change) ++rise;
        merged_.insert(merged_.end(), first_kept, rise);
      }
      const Tick tick = rise == rises.end() ? next_change : std::min(rise->tick, next_change);
      if (tick == end) break;
      if (rise != rises.end() && rise->tick == tick) balance += (rise++)->by;
      if (next_change == tick) {
        offers_here += change->by.placed;
        balance += (change++)->by;
      }
      Choice::Kind now = Choice::kJustBeforeFrom;
      if (balance.placed > 0 || (balance.placed == 0 && balance.cost < -tie_)) {
        Rise& added = merged_.emplace_back();
        added.tick = tick;
        added.by = balance;
        balance = {};
        now = offers_here > 0 ? Choice::kAtThatTick : Choice::kLeftOut;
      }
      if (now != kind && choices != nullptr) choices->emplace_back(tick, now);
      kind = now;
    }
    poll_interrupt(static_cast<int64_t>(rises.size() + merged_.size()));
    block = replace_with_merged(block);
  }
}

// Returns the block that followed.
Staircase::Blocks::iterator Staircase::replace_with_merged(Blocks::iterator block) {
  if (merged_.empty()) return blocks_.erase(block);
  const auto next = std::next(block);
  auto end = merged_.end();
  for (auto after = next; end - merged_.begin() >= 2 * kRisesInNewBlock; end -= kRisesInNewBlock) {
    const auto start = end - kRisesInNewBlock;
    after = blocks_.emplace_hint(after, start->tick, Block(start, end));
  }
  block->second.assign(merged_.begin(), end);
  if (block->second.capacity() > 2 * block->second.size() + kSpareRises)
    block->second.shrink_to_fit();
  return next;
}

template <class Condition>
void Staircase::forget_while(const Condition& condition) {
  while (!blocks_.empty()) {
    Block& rises = blocks_.begin()->second;
    auto rise = rises.begin();
    for (; rise != rises.end() && condition(*rise); ++rise) {
      base_ += rise->by;
      lowest_ = std::max(lowest_, rise->tick);
    }
    rises.erase(rises.begin(), rise);
    if (!rises.empty()) return;
    blocks_.erase(blocks_.begin());
  }
}

void Staircase::forget_before(Tick tick) {
  forget_while([&](const Rise& rise) { return rise.tick < tick; });
  lowest_ = std::max(lowest_, tick);
}

bool Staircase::forget_fewer_than(int placed) {
  forget_while([&](const Rise&) { return base_.placed < placed; });
  return base_.placed >= placed;
}

Tick Staircase::top() const {
  return blocks_.empty() ? lowest_ : blocks_.rbegin()->second.back().tick;
}

Score Staircase::best() const {
  Score score = base_;
  for (const auto& [tick, block] : blocks_) {
    for (const Rise& rise : block) score += rise.by;
  }
  return score;
}

size_t Staircase::rises() const {
  size_t count = 0;
  for (const auto& [tick, block] : blocks_) count += block.size();
  return count;
}

}  // namespace frechet

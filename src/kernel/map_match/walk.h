// A walk through a road network, and the data structures that both searches for one use.
// map_match.h defines the words.
#pragma once

#include <algorithm>
#include <vector>

#include "kernel/base/interrupt.h"
#include "kernel/map_match/roads.h"

namespace frechet {

// An edge or a piece of one, and the stretch of the track that goes with it.
struct Leg {
  Arc arc;
  // These are offsets along the arc.
  double from;
  double to;
  Stretch track;
  bool starts_part;
  // Whether the leg is within the distance of its stretch of the track.
  bool matched = false;
};
using Walk = std::vector<Leg>;

// The walks that a search is still extending, as a tree of back pointers in which they share their
// beginnings. A *trail* is the index of a walk's last change of leg.
class Trails {
 public:
  static constexpr int kNone = -1;

  // Whether a leg continues the part of the leg before it.
  enum Join : bool { kSamePart, kNewPart };

  // The change from one leg to the next.
  struct Change {
    // The previous change, or kNone.
    int before;
    // The offset at which the old leg ends on its arc.
    double left_at;
    // The new leg's arc, and the offset at which it starts there.
    Arc arc;
    double entered_at;
    // The change lies somewhere in this stretch of the track.
    Stretch window;
    Join join;
  };

  int add(const Change& change) {
    changes_.push_back(change);
    return static_cast<int>(changes_.size()) - 1;
  }

  // Returns the legs of a trail. The last one ends at `end_offset` on its arc, and at `end` on the
  // track. The window of each change is left to neither of its legs.
  Walk walk(int trail, double end_offset, Location end) const {
    Walk legs;
    for (; trail != kNone; trail = changes_[trail].before) {
      const Change& change = changes_[trail];
      legs.push_back({change.arc,
                      change.entered_at,
                      end_offset,
                      {change.window.to, end},
                      change.join == kNewPart});
      end_offset = change.left_at;
      end = change.window.from;
      poll_interrupt(4);
    }
    std::reverse(legs.begin(), legs.end());
    return legs;
  }

  // Once enough changes have gathered, forgets those that no label's `trail` leads to, and
  // renumbers the rest. This is mark-and-compact garbage collection, at O(1) amortized for a
  // change.
  template <class Label>
  void prune(std::vector<Label>& labels) {
    if (changes_.size() < next_pruning_) return;
    std::vector<int> new_index(changes_.size(), kNone);
    for (const Label& label : labels) {
      for (int k = label.trail; k != kNone && new_index[k] == kNone; k = changes_[k].before) {
        new_index[k] = 0;
      }
    }
    int kept = 0;
    for (size_t k = 0; k < changes_.size(); ++k) {
      poll_interrupt(2);
      if (new_index[k] == kNone) continue;
      Change& change = changes_[kept] = changes_[k];
      if (change.before != kNone) change.before = new_index[change.before];
      new_index[k] = kept++;
    }
    for (Label& label : labels) label.trail = new_index[label.trail];
    changes_.resize(kept);
    next_pruning_ = 2 * changes_.size() + kLeastToPrune;
  }

 private:
  static constexpr size_t kLeastToPrune = 1024;

  std::vector<Change> changes_;
  size_t next_pruning_ = kLeastToPrune;
};

// A map from arcs to values, as a sparse set (Briggs and Torczon, 1993). Only its construction
// takes time in proportion to the network. So it is made once, and cleared for each step of each
// search.
template <class Value>
class ArcMap {
 public:
  explicit ArcMap(int edges) : slots_(2 * static_cast<size_t>(edges)) {}

  void clear() { entries_.clear(); }
  // Inserts a Value{} if the arc has none. The reference is valid until the next call.
  Value& operator[](Arc arc) {
    unsigned& slot = slots_[arc.index];
    if (slot >= entries_.size() || !(entries_[slot].first == arc)) {
      entries_.emplace_back(arc, Value{});
      slot = entries_.size() - 1;
    }
    return entries_[slot].second;
  }

 private:
  std::vector<unsigned> slots_;
  std::vector<std::pair<Arc, Value>> entries_;
};

// What one step of a search knows of an arc.
struct ArcState {
  // How early the arc has been entered, as a fraction of the step; infinite if it has not been.
  // likely_walk() enters an arc only once in a step, and marks it with 0.
  double entered = kInfinity;
  // The index of the arc's first contact in likely_walk()'s list, or -1.
  int first_contact = -1;
};
using ArcStates = ArcMap<ArcState>;

// A priority queue of the arcs that a search may enter next. An Entry has an `estimate` of its cost
// and an `arc`. The lowest estimate comes first, and Roads::precedes() breaks ties.
template <int Dim, class Entry>
class Frontier {
 public:
  explicit Frontier(const Roads<Dim>& roads) : later_{&roads} {}

  void clear() { heap_.clear(); }
  bool empty() const { return heap_.empty(); }
  void push(const Entry& entry) {
    heap_.push_back(entry);
    std::push_heap(heap_.begin(), heap_.end(), later_);
  }
  Entry pop() {
    std::pop_heap(heap_.begin(), heap_.end(), later_);
    const Entry entry = heap_.back();
    heap_.pop_back();
    poll_interrupt(32);
    return entry;
  }

 private:
  struct Later {
    const Roads<Dim>* roads;
    bool operator()(const Entry& a, const Entry& b) const {
      return a.estimate != b.estimate ? a.estimate > b.estimate : roads->precedes(b.arc, a.arc);
    }
  } later_;
  std::vector<Entry> heap_;
};

}  // namespace frechet

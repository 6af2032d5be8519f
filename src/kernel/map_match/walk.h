// A walk through a network, and what a search for one keeps.
#pragma once

#include <algorithm>
#include <vector>

#include "kernel/base/interrupt.h"
#include "kernel/map_match/roads.h"

namespace frechet {

// An edge or a piece of one, and the part of the track that goes with it.
struct Leg {
  Arc arc;
  double from;
  double to;
  Stretch track;
  bool starts_part;
  bool matched;
};
using Walk = std::vector<Leg>;

// The walks that a search has in hand. They share their beginnings.
class Trails {
 public:
  static constexpr int kNone = -1;

  // The change from one leg to the next.
  struct Change {
    int before;
    double left_at;
    Arc arc;
    double entered_at;
    // On the track, the one leg ends no earlier and the next starts no later than this.
    Stretch window;
    bool starts_part;
  };

  int add(const Change& change) {
    changes_.push_back(change);
    return static_cast<int>(changes_.size()) - 1;
  }

  // Legs that are not parted get the whole window between them, as a gap on the track.
  Walk walk(int trail, double end_offset, Location end) const {
    Walk legs;
    for (; trail != kNone; trail = changes_[trail].before) {
      const Change& change = changes_[trail];
      legs.push_back({change.arc,
                      change.entered_at,
                      end_offset,
                      {change.window.to, end},
                      change.starts_part,
                      false});
      end_offset = change.left_at;
      end = change.window.from;
      poll_interrupt(4);
    }
    std::reverse(legs.begin(), legs.end());
    return legs;
  }

  // Now and then, forgets the trails that no label's `trail` leads to. O(1) amortized for a change.
  template <class Label>
  void prune(std::vector<Label>& labels) {
    if (changes_.size() < next_pruning_) return;
    std::vector<int> renamed(changes_.size(), kNone);
    for (const Label& label : labels) {
      for (int k = label.trail; k != kNone && renamed[k] == kNone; k = changes_[k].before) {
        renamed[k] = 0;
      }
    }
    int kept = 0;
    for (size_t k = 0; k < changes_.size(); ++k) {
      poll_interrupt(2);
      if (renamed[k] == kNone) continue;
      Change& change = changes_[kept] = changes_[k];
      if (change.before != kNone) change.before = renamed[change.before];
      renamed[k] = kept++;
    }
    for (Label& label : labels) label.trail = renamed[label.trail];
    changes_.resize(kept);
    next_pruning_ = 2 * changes_.size() + kLeastToPrune;
  }

 private:
  static constexpr size_t kLeastToPrune = 1024;

  std::vector<Change> changes_;
  size_t next_pruning_ = kLeastToPrune;
};

// A value for some of the arcs. Only its construction takes time for the others, so one is made for
// a network and cleared for each step of each search.
template <class Value>
class ArcMap {
 public:
  explicit ArcMap(int edges) : slots_(2 * static_cast<size_t>(edges)) {}

  void clear() { entries_.clear(); }
  // A Value{} if the arc had none. Valid until the next call.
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
  // How early the arc has been entered, as a fraction of the step.
  double entered = kInfinity;
  // The search's own index of the first place on the arc that it tracks, or -1.
  int first_place = -1;
};
using ArcStates = ArcMap<ArcState>;

// The arcs that a search may enter next, the most promising first. An Entry has a `key` and an
// `arc`.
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
      return a.key != b.key ? a.key > b.key : roads->precedes(b.arc, a.arc);
    }
  } later_;
  std::vector<Entry> heap_;
};

}  // namespace frechet

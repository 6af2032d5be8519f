// A walk through a road network, and the data structures that both searches for one use.
// map_match.h defines the words.
#pragma once

#include <algorithm>
#include <vector>

#include "kernel/base/interrupt.h"
#include "kernel/map_match/roads.h"

namespace frechet {

// The offsets at which Viterbi's algorithm placed the first and the last waypoint of a leg.
struct Placed {
  double first = 0;
  double last = 0;
};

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
  // This serves only until the track has been divided among the legs.
  Placed placed = {};

  double length() const { return to - from; }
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
    // The offset at which the old leg ends on its arc, and where its waypoints are.
    double left_at;
    Placed placed;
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
  Walk walk(int trail, double end_offset, Placed placed, Location end) const {
    Walk legs;
    for (; trail != kNone; trail = changes_[trail].before) {
      const Change& change = changes_[trail];
      legs.push_back({change.arc,
                      change.entered_at,
                      end_offset,
                      {change.window.to, end},
                      change.join == kNewPart,
                      /*matched=*/false,
                      placed});
      placed = change.placed;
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

// A map from small integers to values, as a sparse set (Briggs and Torczon, 1993). Only its
// construction takes time in proportion to the network. So it is made once, and cleared for each
// step of each search.
template <class Value>
class SparseMap {
 public:
  explicit SparseMap(size_t keys) : slots_(keys) {}

  void clear() { entries_.clear(); }
  // Inserts a Value{} if the key has none. The reference is valid until the next call.
  Value& operator[](int key) {
    unsigned& slot = slots_[key];
    if (slot >= entries_.size() || entries_[slot].first != key) {
      entries_.emplace_back(key, Value{});
      slot = entries_.size() - 1;
    }
    return entries_[slot].second;
  }

 private:
  std::vector<unsigned> slots_;
  std::vector<std::pair<int, Value>> entries_;
};

// What one step of a search knows of an arc.
struct ArcState {
  // How early the arc has been entered, as a fraction of the step; infinite if it has not been.
  // Viterbi's algorithm enters an arc only once in a step, and marks it with 0.
  double entered = kInfinity;
  // For Viterbi's algorithm: the index of the arc's first contact, and its node of the lattice.
  int first_contact = -1;
  int node = -1;
};

// What one step of a search knows of the network.
class SearchScratch {
 public:
  // How a walk comes to the end of an arc. Only the sweep has times.
  struct Arrival {
    double cost = kInfinity;
    double earliest = 0;
    double latest = 0;
  };

  template <int Dim>
  explicit SearchScratch(const Roads<Dim>& roads)
      : arcs(2 * static_cast<size_t>(roads.edges())), best_at_hubs_(roads.nodes()) {}

  void clear() {
    arcs.clear();
    best_at_hubs_.clear();
  }

  // A *hub* is a node of very many arcs, as where a hundred routes each have their own line along a
  // street. Trying every turn there would take quadratic time. So a walk goes on only if no other
  // has come to the same point of the hub as cheaply, and at all its times.
  template <int Dim>
  bool is_outdone_at_hub(const Roads<Dim>& roads, Arc arc, const Arrival& arrival) {
    constexpr int kLeastArcsOfHub = 16;
    if (roads.count_after(arc) < kLeastArcsOfHub) return false;
    auto& [best_arc, best] = best_at_hubs_[roads.node_after(arc)];
    if (arrival.cost < best.cost) {
      best_arc = arc;
      best = arrival;
      return false;
    }
    return arrival.earliest >= best.earliest && arrival.latest <= best.latest &&
           roads.end(arc) == roads.end(best_arc);
  }

  // By the index of the arc.
  SparseMap<ArcState> arcs;

 private:
  SparseMap<std::pair<Arc, Arrival>> best_at_hubs_;
};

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

// A nearest-neighbour scan computes each row's distance to order it, and again to return it.
#pragma once

#include <deque>

#include "kernel/index/match.h"
#include "pg/values/curve_cache.h"

namespace frechet::pg {

// The last few distances, with their curves. Bounded by work_mem.
template <class Space>
class RecentDistances {
 public:
  template <class Compute>
  double get(Match match, const SharedCurve<Space>& a, const SharedCurve<Space>& b,
             const Compute& compute) {
    const auto equal = [](const SharedCurve<Space>& x, const SharedCurve<Space>& y) {
      return x == y || x->bytes() == y->bytes();
    };
    for (const Entry& entry : entries_) {
      if (entry.match == match && equal(entry.a, a) && equal(entry.b, b)) return entry.distance;
    }
    const double distance = compute();
    entries_.push_front({match, a, b, distance, a->allocated_bytes() + b->allocated_bytes()});
    bytes_ += entries_.front().bytes;
    for (; entries_.size() > kMostEntries || bytes_ > cache_budget(); entries_.pop_back()) {
      bytes_ -= entries_.back().bytes;
    }
    return distance;
  }

 private:
  static constexpr size_t kMostEntries = 32;

  struct Entry {
    Match match;
    SharedCurve<Space> a;
    SharedCurve<Space> b;
    double distance;
    size_t bytes;
  };

  std::deque<Entry> entries_;
  size_t bytes_ = 0;
};

}  // namespace frechet::pg

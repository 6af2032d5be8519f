// Remembers the last few Fréchet distances that were computed. A nearest-neighbour scan asks for
// each row's distance twice: once to order the row, and again to return it.
#pragma once

#include <deque>

#include "kernel/measure/relation.h"
#include "pg/curves/curve_cache.h"

namespace frechet::pg {

// The last few distances. Their curves count against the cache's budget.
template <class Space>
class RecentDistances {
 public:
  // Requires curves from LiveCurves, where equal values are one object.
  template <class Compute>
  double get(CurveRelation relation, const SharedCurve<Space>& a, const SharedCurve<Space>& b,
             const Compute& compute) {
    for (const Entry& entry : entries_) {
      if (entry.relation == relation && entry.a.address() == a.get() &&
          entry.b.address() == b.get()) {
        return entry.distance;
      }
    }
    const double distance = compute();
    if (a->allocated_bytes() + b->allocated_bytes() > cache_budget()) return distance;
    if (entries_.size() == kMostEntries) entries_.pop_back();
    entries_.emplace_front(*cache_, relation, a, b, distance);
    while (!cache_->trim() && !entries_.empty()) entries_.pop_back();
    return distance;
  }

 private:
  static constexpr size_t kMostEntries = 32;

  struct Entry {
    Entry(CurveCache& cache, CurveRelation relation, const SharedCurve<Space>& a,
          const SharedCurve<Space>& b, double distance)
        : relation(relation), a(cache, a), b(cache, b), distance(distance) {}

    CurveRelation relation;
    CurveCache::Claim a;
    CurveCache::Claim b;
    double distance;
  };

  std::shared_ptr<CurveCache> cache_ = shared_cache<CurveCache>();
  std::deque<Entry> entries_;
};

}  // namespace frechet::pg

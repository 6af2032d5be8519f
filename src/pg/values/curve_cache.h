// Prepares each argument once, however many rows it meets.
//
// Values are identified by content, or by their TOAST pointer, never by address.
#pragma once

#include <functional>
#include <list>
#include <memory>
#include <unordered_map>

#include "pg/border/border.h"
#include "pg/values/live_curves.h"

namespace frechet::pg {

// One object for all call sites, so that an index scan's conditions, its rechecks and the query's
// output share their work. The last call site to end frees it.
template <class Cache>
std::shared_ptr<Cache> shared_cache() {
  static std::weak_ptr<Cache> current;
  std::shared_ptr<Cache> cache = current.lock();
  if (!cache) current = cache = std::make_shared<Cache>();
  return cache;
}

inline size_t cache_budget() { return static_cast<size_t>(work_mem) * 1024; }

// Values that are costly to read again: compressed or stored out of line. Least recently used ones
// go when the total passes a share of work_mem.
template <class Space>
class ToastCache {
 public:
  explicit ToastCache(double share = 1) : share_(share) {}

  SharedCurve<Space> find(std::string_view stored) {
    const auto found = index_.find(stored);
    if (found == index_.end()) return nullptr;
    entries_.splice(entries_.begin(), entries_, found->second);
    return found->second->curve;
  }

  void add(std::string_view stored, const SharedCurve<Space>& curve) {
    const size_t bytes = stored.size() + curve->allocated_bytes();
    const auto budget = static_cast<size_t>(share_ * static_cast<double>(cache_budget()));
    if (bytes > budget) return;
    for (; bytes_ + bytes > budget; entries_.pop_back()) {
      bytes_ -= entries_.back().bytes;
      index_.erase(entries_.back().stored);
    }
    entries_.push_front({std::string(stored), curve, bytes});
    bytes_ += bytes;
    index_.emplace(entries_.front().stored, entries_.begin());
  }

 private:
  struct Entry {
    std::string stored;
    SharedCurve<Space> curve;
    size_t bytes;
  };

  double share_;
  std::list<Entry> entries_;
  std::unordered_map<std::string_view, typename std::list<Entry>::iterator> index_;
  size_t bytes_ = 0;
};

// One argument of one call site. It holds its latest value whatever work_mem is.
template <class Space>
class CurveSlot {
 public:
  // The value if it needs no detoasting, else null.
  const Prepared<Space>* load_if_cheap(Datum datum, const char* name) {
    if (!is_toasted(datum)) return &load(Detoasted(datum).bytes(), name);
    const std::string_view stored = stored_bytes(datum);
    if (stored == stored_) return curve_.get();
    SharedCurve<Space> cached = cache_->find(stored);
    return cached ? &keep(stored, std::move(cached)) : nullptr;
  }

  const Prepared<Space>& load(Datum datum, const char* name) {
    if (const Prepared<Space>* curve = load_if_cheap(datum, name)) return *curve;
    keep(stored_bytes(datum), LiveCurves<Space>::prepare(Detoasted(datum).bytes(), name));
    cache_->add(stored_, curve_);
    return *curve_;
  }

  const Prepared<Space>& load(std::string_view bytes, const char* name) {
    poll_interrupt(static_cast<int64_t>(bytes.size() / sizeof(Point<2>)));
    if (curve_ && curve_->bytes() == bytes) return *curve_;
    return keep({}, LiveCurves<Space>::prepare(bytes, name));
  }

  // Whether this was last asked of the same toasted value, which is then worth loading.
  bool repeats(Datum datum) {
    if (stored_bytes(datum) == last_asked_) return true;
    last_asked_ = stored_bytes(datum);
    return false;
  }

  const SharedCurve<Space>& latest() const { return curve_; }

 private:
  const Prepared<Space>& keep(std::string_view stored, SharedCurve<Space> curve) {
    stored_ = stored;
    curve_ = std::move(curve);
    return *curve_;
  }

  std::shared_ptr<ToastCache<Space>> cache_ = shared_cache<ToastCache<Space>>();
  std::string stored_;  // the toasted form of curve_, or empty
  SharedCurve<Space> curve_;
  std::string last_asked_;
};

}  // namespace frechet::pg

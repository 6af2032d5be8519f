// Keeps prepared curves that may be needed again, within one work_mem for the whole backend. When
// that is full, the least recently used curve goes.
#pragma once

#include <list>
#include <memory>
#include <string>
#include <string_view>
#include <unordered_map>

#include "pg/curves/live_curves.h"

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

// work_mem, in bytes.
size_t cache_budget();

class CurveCache {
 public:
  // Keeps a curve alive and counts it against the budget: once, however many claims it has. A claim
  // must not outlive its cache.
  class Claim {
   public:
    template <class Space>
    Claim(CurveCache& cache, const SharedCurve<Space>& curve)
        : Claim(cache, curve, curve->allocated_bytes()) {}
    Claim(const Claim&) = delete;
    Claim& operator=(const Claim&) = delete;
    ~Claim();

    const void* address() const { return curve_.get(); }

   private:
    friend class CurveCache;
    Claim(CurveCache& cache, std::shared_ptr<const void> curve, size_t bytes);

    CurveCache& cache_;
    std::shared_ptr<const void> curve_;
  };

  // A curve is filed under an owner and a name that the owner chooses. An owner is any address, and
  // files curves of one Space only.
  struct Label {
    const void* owner;
    std::string_view name;

    bool operator==(const Label& other) const { return owner == other.owner && name == other.name; }
  };

  // Null if the curve was never added, or has gone.
  template <class Space>
  SharedCurve<Space> find(const Label& label) {
    return std::static_pointer_cast<const Prepared<Space>>(find_untyped(label));
  }

  // Requires that find() gives null. A curve that is larger than the budget is not kept.
  template <class Space>
  void add(const Label& label, const SharedCurve<Space>& curve) {
    add_untyped(label, curve, curve->allocated_bytes());
  }

  void forget_all_of(const void* owner);

  // Drops filed curves until the budget is met. False if other claims still exceed it.
  bool trim() { return trim_down_to(0); }

 private:
  struct Entry {
    Entry(CurveCache& cache, const Label& label, std::shared_ptr<const void> curve, size_t bytes)
        : owner(label.owner), name(label.name), claim(cache, std::move(curve), bytes) {}

    const void* owner;
    std::string name;
    Claim claim;
  };
  using Entries = std::list<Entry>;

  struct HashLabel {
    size_t operator()(const Label& label) const;
  };

  struct Charge {
    size_t bytes;
    size_t claims;
  };

  std::shared_ptr<const void> find_untyped(const Label& label);
  void add_untyped(const Label& label, std::shared_ptr<const void> curve, size_t bytes);
  bool trim_down_to(size_t entries);
  Entries::iterator drop(Entries::iterator entry);

  // These two come first, because the entries' claims use them when they are destroyed.
  size_t bytes_ = 0;
  std::unordered_map<const void*, Charge> charges_;
  // The most recently used entry is first.
  Entries entries_;
  std::unordered_map<Label, Entries::iterator, HashLabel> index_;
};

}  // namespace frechet::pg

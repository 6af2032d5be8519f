#include "pg/curves/curve_cache.h"

#include "pg/border/server.h"

namespace frechet::pg {

size_t cache_budget() { return static_cast<size_t>(work_mem) * 1024; }

CurveCache::Claim::Claim(CurveCache& cache, std::shared_ptr<const void> curve, size_t bytes)
    : cache_(cache), curve_(std::move(curve)) {
  Charge& charge = cache_.charges_.try_emplace(address(), Charge{bytes, 0}).first->second;
  if (++charge.claims == 1) cache_.bytes_ += bytes;
}

CurveCache::Claim::~Claim() {
  const auto charge = cache_.charges_.find(address());
  if (--charge->second.claims > 0) return;
  cache_.bytes_ -= charge->second.bytes;
  cache_.charges_.erase(charge);
}

size_t CurveCache::HashLabel::operator()(const Label& label) const {
  return std::hash<const void*>()(label.owner) * 31 + std::hash<std::string_view>()(label.name);
}

std::shared_ptr<const void> CurveCache::find_untyped(const Label& label) {
  const auto found = index_.find(label);
  if (found == index_.end()) return nullptr;
  entries_.splice(entries_.begin(), entries_, found->second);
  return found->second->claim.curve_;
}

void CurveCache::add_untyped(const Label& label, std::shared_ptr<const void> curve, size_t bytes) {
  if (label.name.size() + bytes > cache_budget()) return;
  const Entry& entry = entries_.emplace_front(*this, label, std::move(curve), bytes);
  bytes_ += entry.name.size();
  index_.emplace(Label{entry.owner, entry.name}, entries_.begin());
  // The new curve is in use, so dropping it would free nothing.
  trim_down_to(1);
}

void CurveCache::forget_all_of(const void* owner) {
  for (auto entry = entries_.begin(); entry != entries_.end();) {
    entry = entry->owner == owner ? drop(entry) : std::next(entry);
  }
}

bool CurveCache::trim_down_to(size_t entries) {
  while (bytes_ > cache_budget() && entries_.size() > entries) drop(std::prev(entries_.end()));
  return bytes_ <= cache_budget();
}

auto CurveCache::drop(Entries::iterator entry) -> Entries::iterator {
  bytes_ -= entry->name.size();
  index_.erase({entry->owner, entry->name});
  return entries_.erase(entry);
}

}  // namespace frechet::pg

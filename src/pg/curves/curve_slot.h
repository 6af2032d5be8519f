// Remembers the prepared curve of one argument of an SQL function, so that a value that recurs from
// row to row is prepared once. A value that is costly to read again, being compressed or stored out
// of line, also goes into the backend's cache.
//
// Values are identified by content, or by their TOAST pointer, never by address.
#pragma once

#include "pg/curves/curve_cache.h"
#include "pg/postgis/detoast.h"

namespace frechet::pg {

// One argument of one call site. It holds its latest value whatever work_mem is.
template <class Space>
class CurveSlot {
 public:
  // The value if it needs no detoasting, else null.
  const Prepared<Space>* load_if_cheap(Datum datum, const char* name) {
    if (!is_toasted(datum)) return &load(Detoasted(datum).bytes(), name);
    const std::string_view stored = stored_bytes(datum);
    if (stored == stored_) return curve_.get();
    SharedCurve<Space> cached = cache_->find<Space>({&toasted_values_, stored});
    return cached ? &keep(stored, std::move(cached)) : nullptr;
  }

  const Prepared<Space>& load(Datum datum, const char* name) {
    if (const Prepared<Space>* curve = load_if_cheap(datum, name)) return *curve;
    keep(stored_bytes(datum), LiveCurves<Space>::prepare(Detoasted(datum).bytes(), name));
    cache_->add({&toasted_values_, stored_}, curve_);
    return *curve_;
  }

  const Prepared<Space>& load(std::string_view bytes, const char* name) {
    poll_interrupt(static_cast<int64_t>(bytes.size() / sizeof(Point<2>)));
    if (curve_ && curve_->bytes() == bytes) return *curve_;
    return keep({}, LiveCurves<Space>::prepare(bytes, name));
  }

  // Whether the previous call was for the same toasted value. A value that recurs, as the outer row
  // of a join does, is worth loading whole.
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

  // The owner, in the cache, of the toasted values that any slot has read in this Space.
  static inline char toasted_values_ = 0;

  std::shared_ptr<CurveCache> cache_ = shared_cache<CurveCache>();
  std::string stored_;  // the toasted form of curve_, or empty
  SharedCurve<Space> curve_;
  std::string last_asked_;
};

}  // namespace frechet::pg

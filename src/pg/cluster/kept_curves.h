// Keeps the curves that clustering has seen, so that it can compare a new row with any of them. The
// server's own copy of the partition would not do: once that has spilled to disk, every seek in it
// takes linear time.
#pragma once

#include "pg/cluster/spool.h"
#include "pg/curves/curve_cache.h"
#include "pg/postgis/detoast.h"

namespace frechet::pg {

// Spools each value as it is stored, which for a long one is its TOAST pointer. The most recently
// used curves stay prepared in the cache.
template <class Space>
class KeptCurves {
 public:
  static constexpr const char* kName = "first argument (curve)";

  KeptCurves() = default;
  KeptCurves(const KeptCurves&) = delete;
  KeptCurves& operator=(const KeptCurves&) = delete;
  ~KeptCurves() { cache_->forget_all_of(this); }

  // Null if the value is empty. Throws SqlError.
  SharedCurve<Space> prepare(Datum value) {
    const Detoasted plain(value);
    SharedCurve<Space> curve;
    try {
      curve = std::make_shared<Prepared<Space>>(plain.bytes(), kName);
    } catch (SqlError& error) {
      if (!includes(Space::kAccepts, Accepts::kGaps) && has_gaps(plain.bytes())) {
        error.hint = "Pass a fraction, such as 0.8, to keep the gaps. " + error.hint;
      }
      throw;
    }
    if (curve->empty()) return nullptr;
    if (count() > 0) check_srid(srid_, curve->line());
    srid_ = curve->srid();
    return curve;
  }

  // Curves are numbered from 0.
  int count() const { return spool_.count(); }

  void keep(Datum value, const SharedCurve<Space>& curve) {
    if (count() == INT_MAX) {
      throw SqlError{sqlstate::kLimitExceeded,
                     "a partition has more than " + std::to_string(INT_MAX) + " curves to keep",
                     "Split the rows with PARTITION BY."};
    }
    // Other external values point into memory that will not last.
    const bool lasts = !VARATT_IS_EXTERNAL(as_varlena(value)) || is_toasted(value);
    cache_->add({this, std::to_string(count())}, curve);
    spool_.append(stored_bytes(lasts ? value : make_varlena(curve->bytes())));
  }

  SharedCurve<Space> find(int number) {
    const std::string name = std::to_string(number);
    SharedCurve<Space> curve = cache_->find<Space>({this, name});
    if (curve) return curve;
    const std::string stored = spool_.read(number);
    curve = prepare(PointerGetDatum(stored.data()));
    cache_->add({this, name}, curve);
    return curve;
  }

 private:
  static bool has_gaps(std::string_view bytes) try {
    return !SerializedLine(bytes, kName, Space::kReadDimensions, Accepts::kGaps).gap_ends().empty();
  } catch (const SqlError&) {
    return false;
  }

  // The spool's buffer may grow to twice its contents.
  Spool spool_{cache_budget() / 8};
  std::shared_ptr<CurveCache> cache_ = shared_cache<CurveCache>();
  int32_t srid_ = 0;
};

}  // namespace frechet::pg

// GiST's `distance` function, which ranks keys for ORDER BY geom <~> query. It gives lower bounds,
// and the server then computes the distance of each row that comes up.
#include "kernel/index/query.h"
#include "pg/curves/curve_slot.h"
#include "pg/index/gist.h"
#include "pg/index/ordered_scans.h"

namespace frechet::pg {
namespace {

// A lower bound on a row's distance, and whether the server is to compute the distance itself.
struct Rank {
  double bound;
  bool recheck;
};

template <class Space>
class NearestScan {
 public:
  // A recheck runs before the query's filters and row-level security, so it must not raise. Rows
  // that would are ranked without one: other SRIDs first and non-curves last. The query then
  // computes their distance, and raises, only if they pass its filters.
  Rank rank(const IndexKey<Space::kDim>& key, size_t wanted) try {
    constexpr double kFirst = -1;
    const KeyBounds<Space::kDim>& bounds = key.bounds();
    if (!curve_) return {kFirst, false};
    if (may_be_misfiled<Space>(bounds, curve_->srid())) return {kFirst, true};
    if (!bounds.has_curves()) return {kInfinity, false};
    if (bounds.srid != curve_->srid()) return {kFirst, false};
    if (!query_) return {kInfinity, false};
    const PageLockScope locked;
    const double bound = narrowed(query_->rank(key, wanted), query_error_);
    return {Space::distance_at_least(std::max(bound, 0.0)), true};
  } catch (const InterruptDeferred&) {
    return {0, true};
  }

  void start(const GISTENTRY& entry, Datum query, CurveRelation relation) {
    if (ready_ && !may_start_scan(entry)) return;
    ready_ = false;
    try {
      slot_.load(query, "the query");
      set_query(slot_.latest(), relation);
    } catch (const SqlError&) {
      set_query(nullptr, relation);
    }
    ready_ = true;
  }

 private:
  // Keeps what was learnt about the query if it is the same one.
  void set_query(SharedCurve<Space> curve, CurveRelation relation) {
    if (curve == curve_ && query_ && query_->relation() == relation) return;
    query_.reset();
    curve_ = std::move(curve);
    if (!curve_ || curve_->empty()) return;
    const auto approximation = Space::approximation_for(curve_->shape(), kApproximationVertices);
    query_error_ = approximation.error;
    query_.emplace(approximation.curve, relation, curve_->simplified());
  }

  CurveSlot<Space> slot_;
  // Null if the query is bad.
  SharedCurve<Space> curve_;
  // Absent also if the query is empty.
  std::optional<IndexQuery<Space::kDim>> query_;
  // How far the curve of query_ may be from the real one.
  double query_error_ = 0;
  bool ready_ = false;
};

template <class Space>
Datum distance(FunctionCallInfo fcinfo) {
  const GISTENTRY& entry = *pointer_argument<GISTENTRY>(fcinfo, 0);
  auto& scan = call_site_state<NearestScan<Space>>(fcinfo);
  scan.start(entry, PG_GETARG_DATUM(1),
             PG_GETARG_UINT16(2) == kNearestStrategy ? CurveRelation::kWithin
                                                     : CurveRelation::kWithinUndirected);
  prefetch_later_keys(entry);
  const Rank rank = scan.rank(read_key<Space::kDim>(Detoasted(entry.key)), announced_rows(fcinfo));
  *pointer_argument<bool>(fcinfo, 4) = rank.recheck;
  PG_RETURN_FLOAT8(rank.bound);
}

}  // namespace

FRECHET_FUNCTION(frechet_gist_distance, distance<Plane>)
FRECHET_FUNCTION(frechet_gist_geography_distance, distance<Globe>)

}  // namespace frechet::pg

// The GiST support functions that search: by range, and for nearest neighbours.
#include <memory>
#include <utility>

#include "kernel/index_query.h"
#include "pg/curve_cache.h"
#include "pg/gist.h"
#include "pg/probe.h"

namespace frechet::pg {
namespace {

// The query of one scan key.
template <class Space>
struct Search {
  CurveSlot<Space> slot;
  bool ready = false;
  std::unique_ptr<IndexQuery<Space::kDim>> query;  // null for an empty curve
  double inner = 0;
  double outer = 0;
  bool prefilter_only = false;
  std::string probe_header;

  // This state outlives a rescan, which the server does not announce. But every scan starts at the
  // root, which has no right sibling, so only on such pages can the query be a new one.
  bool may_be_stale(const GISTENTRY& entry) const {
    return !ready || GistPageGetOpaque(entry.page)->rightlink == InvalidBlockNumber;
  }

  // Keeps what was learnt about the query if it is the same one.
  void start(std::string_view curve, Match match) {
    const SharedCurve<Space> previous = std::exchange(ready, false) ? slot.latest() : nullptr;
    const Prepared<Space>& prepared = slot.load(curve, "the query");
    if (&prepared != previous.get() || (query && query->match() != match)) {
      query.reset();
      if (!prepared.empty()) {
        query = std::make_unique<IndexQuery<Space::kDim>>(prepared.curve(), match);
      }
    }
    ready = true;
  }

  // The whole query is compared once a page; for the other entries its digest serves.
  void start_range(const GISTENTRY& entry, std::string_view operand) {
    const std::string_view header = operand.substr(0, Probe::kHeaderBytes);
    if (ready && entry.offset != FirstOffsetNumber && header == probe_header) return;
    const Probe probe = Probe::read(operand);
    start(probe.curve, probe.match);
    inner = Space::kernel_at_least(probe.distance);
    outer = Space::kernel_at_most(probe.distance);
    prefilter_only = probe.prefilter_only;
    probe_header = header;
  }

  bool same_srid(const KeyBounds<Space::kDim>& bounds) const {
    return bounds.srid == slot.latest()->srid();
  }
};

template <class Space>
Datum consistent(FunctionCallInfo fcinfo) {
  const GISTENTRY& entry = *pointer_argument<GISTENTRY>(fcinfo, 0);
  bool& recheck = *pointer_argument<bool>(fcinfo, 4);
  recheck = true;
  const Detoasted stored(entry.key);
  const auto key = read_key<Space::kDim>(stored);
  if (!key.bounds().has_curves) PG_RETURN_BOOL(false);
  auto& search = call_site_state<Search<Space>>(fcinfo);
  try {
    const PageLockScope locked;
    if (search.may_be_stale(entry)) {
      search.start_range(entry, Detoasted(PG_GETARG_DATUM(1)).bytes());
    }
    // The recheck raises the error for another SRID, and so only for a visible row.
    if (!search.same_srid(key.bounds())) PG_RETURN_BOOL(true);
    if (!search.query) PG_RETURN_BOOL(false);
    const Candidacy candidacy = search.query->test(key, search.inner, search.outer);
    recheck = candidacy != Candidacy::kYes && !search.prefilter_only;
    PG_RETURN_BOOL(candidacy != Candidacy::kNo);
  } catch (const CancelDeferred&) {
    search.ready = false;
    PG_RETURN_BOOL(true);
  }
}

// A recheck here runs before the query's filters and row-level security, so it must not raise.
// Rows that would are ranked without one: other SRIDs first and non-curves last. The query then
// computes their distance, and raises, only if they pass its filters.
template <class Space>
Datum distance(FunctionCallInfo fcinfo) {
  const GISTENTRY& entry = *pointer_argument<GISTENTRY>(fcinfo, 0);
  bool& recheck = *pointer_argument<bool>(fcinfo, 4);
  recheck = false;
  const Detoasted stored(entry.key);
  const auto key = read_key<Space::kDim>(stored);
  auto& search = call_site_state<Search<Space>>(fcinfo);
  try {
    const PageLockScope locked;
    if (search.may_be_stale(entry)) {
      search.start(Detoasted(PG_GETARG_DATUM(1)).bytes(),
                   PG_GETARG_UINT16(2) == kNearestUndirectedStrategy ? Match::kWithinUndirected
                                                                     : Match::kWithin);
    }
    if (!key.bounds().has_curves) PG_RETURN_FLOAT8(kInfinity);
    if (!search.same_srid(key.bounds())) PG_RETURN_FLOAT8(-1);
    if (!search.query) PG_RETURN_FLOAT8(kInfinity);
    recheck = true;
    PG_RETURN_FLOAT8(Space::distance_at_least(search.query->rank(key)));
  } catch (const CancelDeferred&) {
    search.ready = false;
    recheck = true;
    PG_RETURN_FLOAT8(-1);
  }
}

}  // namespace

FRECHET_FUNCTION(frechet_gist_consistent, consistent<Plane>)
FRECHET_FUNCTION(frechet_gist_distance, distance<Plane>)

FRECHET_FUNCTION(frechet_gist_geography_consistent, consistent<Globe>)
FRECHET_FUNCTION(frechet_gist_geography_distance, distance<Globe>)

}  // namespace frechet::pg

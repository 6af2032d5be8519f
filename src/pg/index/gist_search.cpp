// The GiST support functions that search: by range, by box, and for nearest neighbours.
#include <memory>
#include <utility>

#include "kernel/index/query.h"
#include "kernel/index/ring_query.h"
#include "pg/curves/curve_slot.h"
#include "pg/index/gist.h"
#include "pg/index/ordered_scans.h"
#include "pg/index/probe.h"
#include "pg/postgis/detoast.h"
#include "pg/postgis/postgis_box.h"

namespace frechet::pg {
namespace {

// A scan key's state outlives a rescan, which the server does not announce. But every scan starts
// at the root, which has no right sibling, so only on such pages can the query be a new one.
bool may_start_scan(const GISTENTRY& entry) {
  return GistPageGetOpaque(entry.page)->rightlink == InvalidBlockNumber;
}

// A page's keys are visited from its end downward, and are seldom in the CPU's cache.
void prefetch_later_keys(const GISTENTRY& entry) {
  constexpr int kCacheLine = 64;
  for (int line = 8; line < 12; ++line) {
    __builtin_prefetch(DatumGetPointer(entry.key - static_cast<Datum>(line * kCacheLine)));
  }
}

// The query curve of one scan key.
template <class Space>
class Search {
 public:
  // Null for a bad query. Keeps what was learnt about the query if it is the same one.
  void start(SharedCurve<Space> curve, Match match) {
    if (curve == curve_ && query_ && query_->match() == match) return;
    query_.reset();
    curve_ = std::move(curve);
    if (!curve_ || curve_->empty()) return;
    const auto rough = Space::rough(curve_->shape(), kRoughVertices);
    error_ = rough.error;
    query_.emplace(rough.curve, match, curve_->outline());
  }

  bool is_bad() const { return !curve_; }
  int32_t srid() const { return curve_->srid(); }
  // Absent for an empty curve.
  std::optional<IndexQuery<Space::kDim>>& query() { return query_; }
  // How far the curve of query() may be from the real one.
  double error() const { return error_; }

  // Release 0.1.0 keyed the curves of a few SRIDs as no curves.
  bool may_be_misfiled(const KeyBounds<Space::kDim>& bounds) const {
    return (bounds.holds & kUncharted) != 0 && curve_ && Space::is_new_srid(srid());
  }

 private:
  SharedCurve<Space> curve_;
  std::optional<IndexQuery<Space::kDim>> query_;
  double error_ = 0;
};

// A row that makes the predicate raise passes, so that it does so only if it is visible.
template <class Space>
class RangeSearch {
 public:
  Candidacy test(const IndexKey<Space::kDim>& key, std::string_view operand) try {
    if (!probe_ || operand.substr(0, sizeof *probe_) != probe_->bytes()) start(operand);
    const int32_t family = family_of(probe_->code);
    // Only a recheck can tell whether such a row is to be skipped.
    if (family != 0 && (key.bounds().holds & kUncharted) != 0) return Candidacy::kMaybe;
    const Candidacy candidacy = family == kSharing  ? test_sharing(key)
                                : family == kClosed ? test_ring(key)
                                                    : test_match(key);
    return probe_->prefilter_only() && candidacy == Candidacy::kMaybe ? Candidacy::kYes : candidacy;
  } catch (const InterruptDeferred&) {
    return Candidacy::kMaybe;
  }

 private:
  void start(std::string_view operand) {
    probe_.reset();
    sharing_.reset();
    lines_.reset();
    ring_query_.reset();
    ring_.reset();
    const auto probe = Probe::read(operand);
    const bool is_whole = family_of(probe.code) == 0 && !probe.has_bad_arguments();
    search_.start(is_whole ? probe.curve<Space>() : nullptr, probe.match());
    if (is_whole) {
      set_distance(probe.distance, search_.error());
    } else if (!probe.has_bad_arguments() && is_closed(probe.code)) {
      start_ring(probe);
    } else if (!probe.has_bad_arguments()) {
      start_sharing(probe.curve<LinesOn<Space>>(), probe.sharing_test<Space>());
    }
    probe_ = probe;
  }

  void set_distance(double distance, double query_error) {
    inner_ = narrowed(Space::kernel_at_least(distance), query_error);
    outer_ = widened(Space::kernel_at_most(distance), query_error);
  }

  void start_ring(const Probe& probe) {
    ring_ = probe.curve<RingsOn<Space>>();
    if (ring_->empty()) return;
    const auto rough = Space::rough(ring_->shape(), kRoughVertices);
    set_distance(probe.distance, rough.error);
    ring_query_.emplace(rough.curve, probe.directed != 0 && !ring_->line().is_polygon(),
                        ring_->outline());
  }

  void start_sharing(SharedCurve<LinesOn<Space>> lines, const SharingTest& test) {
    lines_ = std::move(lines);
    if (lines_->empty()) return;
    const LineSet<Space>& query = lines_->shape();
    sharing_.emplace(
        query.lines(), test.match, test.sharing, test.fraction,
        test.match == SharingMatch::kSimilar ? &query.weights(test.sharing.distance) : nullptr);
  }

  Candidacy test_match(const IndexKey<Space::kDim>& key) {
    if (search_.is_bad() || search_.may_be_misfiled(key.bounds())) return Candidacy::kMaybe;
    if (!key.bounds().has_curves()) return Candidacy::kNo;
    if (key.bounds().srid != search_.srid()) return Candidacy::kMaybe;
    if (!search_.query()) return Candidacy::kNo;
    const PageLockScope locked;
    return search_.query()->test(key, inner_, outer_);
  }

  Candidacy test_sharing(const IndexKey<Space::kDim>& key) {
    if ((key.bounds().holds & (kCurves | kLinesWithGaps)) == 0) return Candidacy::kNo;
    if (!lines_ || key.bounds().srid != lines_->srid()) return Candidacy::kMaybe;
    if (!sharing_) return Candidacy::kNo;
    const PageLockScope locked;
    return sharing_->test(key);
  }

  Candidacy test_ring(const IndexKey<Space::kDim>& key) {
    if ((key.bounds().holds & (kCurves | kPolygons)) == 0) return Candidacy::kNo;
    if (!ring_ || key.bounds().srid != ring_->srid()) return Candidacy::kMaybe;
    if (!ring_query_) return Candidacy::kNo;
    const PageLockScope locked;
    return ring_query_->test(key, inner_, outer_);
  }

  std::optional<Probe> probe_;
  Search<Space> search_;
  double inner_ = 0;
  double outer_ = 0;
  SharedCurve<LinesOn<Space>> lines_;
  std::optional<SharingQuery<Space::kDim>> sharing_;
  SharedCurve<RingsOn<Space>> ring_;
  std::optional<RingQuery<Space::kDim>> ring_query_;
};

template <int Dim>
class BoxSearch {
 public:
  const OperatorBox<Dim>& query(const GISTENTRY& entry, Datum value) {
    if (!box_ || may_start_scan(entry)) load(value);
    return *box_;
  }

 private:
  void load(Datum value) {
    if (is_toasted(value)) {
      if (is_known(stored_bytes(value))) return;
      box_ = stored_box<Dim>(Detoasted(value, format::kLongestHeader).bytes());
      if (!box_) box_ = postgis_box<Dim>(Detoasted(value).bytes());
      return;
    }
    const Detoasted plain(value);
    if (const auto stored = stored_box<Dim>(plain.bytes())) {
      known_.clear();
      box_ = stored;
    } else if (!is_known(plain.bytes())) {
      box_ = postgis_box<Dim>(plain.bytes());
    }
  }

  bool is_known(std::string_view form) {
    if (box_ && form == known_) return true;
    box_.reset();
    known_ = form;
    return false;
  }

  std::optional<OperatorBox<Dim>> box_;
  std::string known_;  // the value of box_, if that took work
};

BoxOperator box_operator(int strategy) {
  switch (strategy) {
    case RTOverlapStrategyNumber:
      return BoxOperator::kOverlaps;
    case RTSameStrategyNumber:
      return BoxOperator::kSame;
    case RTContainsStrategyNumber:
      return BoxOperator::kContains;
    case RTContainedByStrategyNumber:
      return BoxOperator::kWithin;
    default:
      throw std::logic_error("unknown strategy " + std::to_string(strategy));
  }
}

template <class Space>
struct Conditions {
  RangeSearch<Space> range;
  BoxSearch<Space::kDim> box;
};

template <class Space>
Datum consistent(FunctionCallInfo fcinfo) {
  constexpr int kDim = Space::kDim;
  const GISTENTRY& entry = *pointer_argument<GISTENTRY>(fcinfo, 0);
  const Datum operand = PG_GETARG_DATUM(1);
  const int strategy = PG_GETARG_UINT16(2);
  auto& state = call_site_state<Conditions<Space>>(fcinfo);
  prefetch_later_keys(entry);
  const Detoasted stored(entry.key);
  const Candidacy candidacy =
      strategy == kMatchStrategy
          ? state.range.test(read_key<kDim>(stored), Detoasted(operand).bytes())
          : read_key_box<kDim>(stored).test(box_operator(strategy),
                                            state.box.query(entry, operand));
  *pointer_argument<bool>(fcinfo, 4) = candidacy == Candidacy::kMaybe;
  PG_RETURN_BOOL(candidacy != Candidacy::kNo);
}

// A lower bound on a row's distance, and whether the server is to compute the distance itself.
struct Rank {
  double bound;
  bool recheck;
};

template <class Space>
class NearestSearch {
 public:
  // A recheck runs before the query's filters and row-level security, so it must not raise. Rows
  // that would are ranked without one: other SRIDs first and non-curves last. The query then
  // computes their distance, and raises, only if they pass its filters.
  Rank rank(const IndexKey<Space::kDim>& key, size_t wanted) try {
    constexpr double kFirst = -1;
    const KeyBounds<Space::kDim>& bounds = key.bounds();
    if (search_.is_bad()) return {kFirst, false};
    if (search_.may_be_misfiled(bounds)) return {kFirst, true};
    if (!bounds.has_curves()) return {kInfinity, false};
    if (bounds.srid != search_.srid()) return {kFirst, false};
    if (!search_.query()) return {kInfinity, false};
    const PageLockScope locked;
    const double bound = narrowed(search_.query()->rank(key, wanted), search_.error());
    return {Space::distance_at_least(std::max(bound, 0.0)), true};
  } catch (const InterruptDeferred&) {
    return {0, true};
  }

  void start(const GISTENTRY& entry, Datum query, Match match) {
    if (ready_ && !may_start_scan(entry)) return;
    ready_ = false;
    try {
      slot_.load(query, "the query");
      search_.start(slot_.latest(), match);
    } catch (const SqlError&) {
      search_.start(nullptr, match);
    }
    ready_ = true;
  }

 private:
  CurveSlot<Space> slot_;
  Search<Space> search_;
  bool ready_ = false;
};

template <class Space>
Datum distance(FunctionCallInfo fcinfo) {
  const GISTENTRY& entry = *pointer_argument<GISTENTRY>(fcinfo, 0);
  auto& search = call_site_state<NearestSearch<Space>>(fcinfo);
  search.start(entry, PG_GETARG_DATUM(1),
               PG_GETARG_UINT16(2) == kNearestStrategy ? Match::kWithin : Match::kWithinUndirected);
  prefetch_later_keys(entry);
  const Rank rank =
      search.rank(read_key<Space::kDim>(Detoasted(entry.key)), announced_rows(fcinfo));
  *pointer_argument<bool>(fcinfo, 4) = rank.recheck;
  PG_RETURN_FLOAT8(rank.bound);
}

}  // namespace

FRECHET_FUNCTION(frechet_gist_consistent, consistent<Plane>)
FRECHET_FUNCTION(frechet_gist_distance, distance<Plane>)

FRECHET_FUNCTION(frechet_gist_geography_consistent, consistent<Globe>)
FRECHET_FUNCTION(frechet_gist_geography_distance, distance<Globe>)

}  // namespace frechet::pg

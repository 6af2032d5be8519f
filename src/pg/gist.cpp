// The GiST support functions of gist_frechet_ops and gist_frechet_geography_ops.
#include <optional>
#include <utility>

#include "kernel/index_query.h"
#include "kernel/index_split.h"
#include "pg/curve_cache.h"
#include "pg/probe.h"
#include "pg/strategy.h"

extern "C" {
#include "access/gist.h"
#include "utils/sortsupport.h"
}

namespace frechet::pg {
namespace {

template <class T>
T* pointer_argument(FunctionCallInfo fcinfo, int index) {
  return reinterpret_cast<T*>(PG_GETARG_POINTER(index));
}

template <int Dim>
IndexKey<Dim> read_key(const Detoasted& stored) {
  try {
    return IndexKey<Dim>(stored.bytes());
  } catch (const UnreadableKey& key) {
    throw SqlError{sqlstate::kIndexCorrupted,
                   key.version == kKeyVersion
                       ? std::string("a frechet index has a damaged key")
                       : "a frechet index has a key of format version " +
                             std::to_string(key.version) + ", but this library reads version " +
                             std::to_string(kKeyVersion),
                   "Rebuild it with REINDEX."};
  }
}

template <int Dim>
KeyBounds<Dim> read_bounds(Datum key) {
  return read_key<Dim>(Detoasted(key)).bounds();
}

template <class Space>
std::string key_of_row(Datum value) {
  const Detoasted detoasted(value);
  try {
    const SerializedLine line(detoasted.bytes(), "the row", Space::kReadDimensions);
    if (line.size() > 0) {
      return IndexKey<Space::kDim>::encode(Space::curve(Space::prepare(line, "the row")),
                                           line.layout().srid);
    }
  } catch (const SqlError&) {
    // A row that is no curve matches nothing, and must not fail a write.
  }
  return KeyBounds<Space::kDim>().encode();
}

template <class Space>
Datum compress(FunctionCallInfo fcinfo) {
  auto* entry = pointer_argument<GISTENTRY>(fcinfo, 0);
  if (!entry->leafkey) PG_RETURN_POINTER(entry);
  const Datum key = make_varlena(key_of_row<Space>(entry->key));
  auto* result = static_cast<GISTENTRY*>(call_server([] { return palloc(sizeof(GISTENTRY)); }));
  gistentryinit(*result, key, entry->rel, entry->page, entry->offset, false);
  PG_RETURN_POINTER(result);
}

template <int Dim>
Datum unite(FunctionCallInfo fcinfo) {
  const auto* entries = pointer_argument<GistEntryVector>(fcinfo, 0);
  KeyBounds<Dim> bounds;
  for (int k = 0; k < entries->n; ++k) bounds.extend(read_bounds<Dim>(entries->vector[k].key));
  const Datum key = make_varlena(bounds.encode());
  *pointer_argument<int>(fcinfo, 1) = static_cast<int>(VARSIZE(as_varlena(key)));
  return key;
}

template <int Dim>
Datum penalty(FunctionCallInfo fcinfo) {
  *pointer_argument<float>(fcinfo, 2) =
      insertion_penalty(read_bounds<Dim>(pointer_argument<GISTENTRY>(fcinfo, 0)->key),
                        read_bounds<Dim>(pointer_argument<GISTENTRY>(fcinfo, 1)->key));
  return PG_GETARG_DATUM(2);
}

template <int Dim>
Datum picksplit(FunctionCallInfo fcinfo) {
  const auto* entries = pointer_argument<GistEntryVector>(fcinfo, 0);
  auto* result = pointer_argument<GIST_SPLITVEC>(fcinfo, 1);
  std::vector<KeyBounds<Dim>> keys;
  for (int offset = FirstOffsetNumber; offset < entries->n; ++offset) {
    keys.push_back(read_bounds<Dim>(entries->vector[offset].key));
  }
  const Split split = choose_split(keys);
  const auto fill = [&](int begin, int end, OffsetNumber*& offsets, int& count, Datum& key) {
    // The server may append to either side.
    offsets = static_cast<OffsetNumber*>(
        call_server([&] { return palloc((entries->n + 1) * sizeof(OffsetNumber)); }));
    KeyBounds<Dim> bounds;
    for (count = 0; count < end - begin; ++count) {
      offsets[count] = static_cast<OffsetNumber>(FirstOffsetNumber + split.order[begin + count]);
      bounds.extend(keys[split.order[begin + count]]);
    }
    key = make_varlena(bounds.encode());
  };
  fill(0, split.left_count, result->spl_left, result->spl_nleft, result->spl_ldatum);
  fill(split.left_count, entries->n - 1, result->spl_right, result->spl_nright, result->spl_rdatum);
  PG_RETURN_POINTER(result);
}

// Runs outside the border, and cannot throw: the keys are fresh from compress(), and too short for
// the server to compress.
template <int Dim>
int compare_fresh_keys(Datum x, Datum y, SortSupport /*sort*/) {
  return compare_keys(IndexKey<Dim>(payload(as_varlena(x))).bounds(),
                      IndexKey<Dim>(payload(as_varlena(y))).bounds());
}

template <int Dim>
Datum sortsupport(FunctionCallInfo fcinfo) {
  pointer_argument<SortSupportData>(fcinfo, 0)->comparator = compare_fresh_keys<Dim>;
  PG_RETURN_VOID();
}

Datum same(FunctionCallInfo fcinfo) {
  *pointer_argument<bool>(fcinfo, 2) =
      Detoasted(PG_GETARG_DATUM(0)).bytes() == Detoasted(PG_GETARG_DATUM(1)).bytes();
  return PG_GETARG_DATUM(2);
}

// The query of one scan key.
template <class Space>
struct Search {
  CurveSlot<Space> slot;
  bool ready = false;
  std::optional<IndexQuery<Space::kDim>> query;  // absent for an empty curve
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
      if (!prepared.empty()) query.emplace(prepared.curve(), match);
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
FRECHET_FUNCTION(frechet_gist_union, unite<2>)
FRECHET_FUNCTION(frechet_gist_compress, compress<Plane>)
FRECHET_FUNCTION(frechet_gist_penalty, penalty<2>)
FRECHET_FUNCTION(frechet_gist_picksplit, picksplit<2>)
FRECHET_FUNCTION(frechet_gist_same, same)
FRECHET_FUNCTION(frechet_gist_distance, distance<Plane>)
FRECHET_FUNCTION(frechet_gist_sortsupport, sortsupport<2>)

FRECHET_FUNCTION(frechet_gist_geography_consistent, consistent<Globe>)
FRECHET_FUNCTION(frechet_gist_geography_union, unite<3>)
FRECHET_FUNCTION(frechet_gist_geography_compress, compress<Globe>)
FRECHET_FUNCTION(frechet_gist_geography_penalty, penalty<3>)
FRECHET_FUNCTION(frechet_gist_geography_picksplit, picksplit<3>)
FRECHET_FUNCTION(frechet_gist_geography_distance, distance<Globe>)
FRECHET_FUNCTION(frechet_gist_geography_sortsupport, sortsupport<3>)

}  // namespace frechet::pg

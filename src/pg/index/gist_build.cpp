// The GiST support functions that make keys and arrange them on pages.
#include "kernel/index/split.h"
#include "pg/curves/spaces.h"
#include "pg/index/gist.h"
#include "pg/postgis/detoast.h"
#include "pg/postgis/postgis_box.h"

extern "C" {
#include "utils/sortsupport.h"
}

namespace frechet::pg {
namespace {

template <int Dim>
KeyBounds<Dim> read_bounds(Datum key) {
  return read_key<Dim>(Detoasted(key)).bounds();
}

// The key of a row that no function takes. It must still serve PostGIS's box operators, so the
// diagonal of its box stands in for a curve.
template <class Space>
std::string key_of_other_shape(KeyBounds<Space::kDim> bounds) {
  if (!bounds.box.is_ordinary()) return bounds.encode();
  std::array<Point<Space::kDim>, 2> corners;
  for (int d = 0; d < Space::kDim; ++d) {
    corners[0][d] = bounds.box.low[d] * Space::kBoxUnit;
    corners[1][d] = bounds.box.high[d] * Space::kBoxUnit;
  }
  return IndexKey<Space::kDim>::encode({corners.data(), 2}, bounds.srid, kOtherShapes, bounds.box);
}

// Never throws SqlError: an index must not make a write fail, whatever the row holds.
template <class Space>
std::string key_of_row(Datum value) {
  constexpr const char* kName = "the row";
  const Detoasted detoasted(value);
  KeyBounds<Space::kDim> bounds;
  bounds.box = postgis_box<Space::kDim>(detoasted.bytes());
  bool has_gaps = false;
  try {
    bounds.srid = read_srid(detoasted.bytes(), kName);
    const SerializedLine line(detoasted.bytes(), kName, Space::kReadDimensions,
                              Accepts::kGaps | Accepts::kOuterRing);
    if (line.size() == 0) return bounds.encode();
    has_gaps = !line.gap_ends().empty();
    const RowKind kind = has_gaps ? kLinesWithGaps : line.is_polygon() ? kPolygons : kCurves;
    const auto shape = Space::prepare(line, kName);
    return IndexKey<Space::kDim>::encode(Space::approximation_for(shape, kSketchVertices),
                                         shape.box(), bounds.srid, kind, bounds.box, Detail::kFine);
  } catch (const SqlError&) {
    if (!has_gaps) return key_of_other_shape<Space>(bounds);
  }
  // The lines may be valid although a bridge between them is not.
  bounds.row_kinds = kRowsWithoutLandmarks;
  return bounds.encode();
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

// Server code: the sort calls it outside the border. It cannot throw, as the keys are fresh from
// compress(). But the sort keeps them in index tuples, where the server compresses a long value.
template <int Dim>
int compare_fresh_keys(Datum x, Datum y, SortSupport /*sort*/) {
  varlena* first = PG_DETOAST_DATUM_PACKED(x);
  varlena* second = PG_DETOAST_DATUM_PACKED(y);
  const int order =
      compare_keys(IndexKey<Dim>(payload(first)).bounds(), IndexKey<Dim>(payload(second)).bounds());
  if (first != as_varlena(x)) pfree(first);
  if (second != as_varlena(y)) pfree(second);
  return order;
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

}  // namespace

FRECHET_FUNCTION(frechet_gist_union, unite<2>)
FRECHET_FUNCTION(frechet_gist_compress, compress<Plane>)
FRECHET_FUNCTION(frechet_gist_penalty, penalty<2>)
FRECHET_FUNCTION(frechet_gist_picksplit, picksplit<2>)
FRECHET_FUNCTION(frechet_gist_same, same)
FRECHET_FUNCTION(frechet_gist_sortsupport, sortsupport<2>)

FRECHET_FUNCTION(frechet_gist_geography_union, unite<3>)
FRECHET_FUNCTION(frechet_gist_geography_compress, compress<Globe>)
FRECHET_FUNCTION(frechet_gist_geography_penalty, penalty<3>)
FRECHET_FUNCTION(frechet_gist_geography_picksplit, picksplit<3>)
FRECHET_FUNCTION(frechet_gist_geography_sortsupport, sortsupport<3>)

}  // namespace frechet::pg

// What the GiST support functions of our two operator classes share: strategy numbers, reading a
// stored key, and the error for one that is damaged or too new.
#pragma once

#include "kernel/index/key.h"
#include "pg/postgis/detoast.h"

extern "C" {
#include "access/gist.h"
#include "access/stratnum.h"
}

namespace frechet::pg {

// Strategy numbers, as in the install script. The box operators have the usual ones, and any other
// ordering operator is <~~>, whose number was 3 in release 0.1.0.
constexpr int kMatchStrategy = 1;
constexpr int kNearestStrategy = 2;

template <class T>
T* pointer_argument(FunctionCallInfo fcinfo, int index) {
  return reinterpret_cast<T*>(PG_GETARG_POINTER(index));
}

// A scan key's state outlives a rescan, which the server does not announce. But every scan starts
// at the root, which has no right sibling, so only on such pages can the query be a new one.
inline bool may_start_scan(const GISTENTRY& entry) {
  return GistPageGetOpaque(entry.page)->rightlink == InvalidBlockNumber;
}

// A page's keys are visited from its end downward, and are seldom in the CPU's cache.
inline void prefetch_later_keys(const GISTENTRY& entry) {
  constexpr int kCacheLine = 64;
  for (int line = 8; line < 12; ++line) {
    __builtin_prefetch(DatumGetPointer(entry.key - static_cast<Datum>(line * kCacheLine)));
  }
}

// Release 0.1.0 refused a few SRIDs that are now accepted, and so gave their curves the key of a
// row that is no curve. A query in such an SRID cannot trust those keys.
template <class Space>
bool may_be_misfiled(const KeyBounds<Space::kDim>& bounds, int32_t query_srid) {
  return (bounds.row_kinds & kRowsWithoutLandmarks) != 0 && Space::is_new_srid(query_srid);
}

[[noreturn]] inline void refuse_key(const UnreadableKey& key) {
  throw SqlError{
      sqlstate::kIndexCorrupted,
      key.version <= kKeyVersion
          ? std::string("a frechet index has a damaged key")
          : "a frechet index has a key of format version " + std::to_string(key.version) +
                ", but this library reads only up to version " + std::to_string(kKeyVersion),
      "Rebuild it with REINDEX."};
}

template <int Dim>
IndexKey<Dim> read_key(const Detoasted& stored) try {
  return IndexKey<Dim>(stored.bytes());
} catch (const UnreadableKey& key) {
  refuse_key(key);
}

template <int Dim>
OperatorBox<Dim> read_key_box(const Detoasted& stored) try {
  return IndexKey<Dim>::read_box(stored.bytes());
} catch (const UnreadableKey& key) {
  refuse_key(key);
}

}  // namespace frechet::pg

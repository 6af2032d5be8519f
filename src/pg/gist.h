// What building and searching gist_frechet_ops and gist_frechet_geography_ops have in common.
#pragma once

#include "kernel/index_key.h"
#include "pg/border.h"

extern "C" {
#include "access/gist.h"
}

namespace frechet::pg {

// Strategy numbers, as in the install script.
constexpr int kMatchStrategy = 1;
constexpr int kNearestUndirectedStrategy = 3;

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

}  // namespace frechet::pg

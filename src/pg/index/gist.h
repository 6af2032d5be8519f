// What building and searching gist_frechet_ops and gist_frechet_geography_ops have in common.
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

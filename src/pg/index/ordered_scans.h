// Revises the planner's nearest-neighbour scans, in three ways.
//
// It keeps a scan from ordering by anything after a Fréchet distance. An empty row's distance is
// NULL, but an index can rank only a NULL row so, and the server stops comparing at two NULL
// distances. An incremental sort orders such ties rightly.
//
// It makes an index-only scan, which INCLUDE can allow, read the table: the index ranks by lower
// bounds, and only a plain index scan can recheck a distance.
//
// And it tells a scan how many rows are wanted. The number travels as the ordering's collation:
// curves have none, and no other spare field of a plan reaches an index's distance function.
#pragma once

#include "pg/border/server.h"

namespace frechet::pg {

// The library is loaded in time: the planner calls the distances' support functions first.
void install_ordering_hook();

// For the index's distance function. Only a hint, on which no answer may depend.
inline size_t announced_rows(FunctionCallInfo fcinfo) {
  constexpr size_t kUnannouncedRows = 12;
  return OidIsValid(PG_GET_COLLATION()) ? PG_GET_COLLATION() : kUnannouncedRows;
}

}  // namespace frechet::pg

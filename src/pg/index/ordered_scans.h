// Revises the planner's nearest-neighbour scans, in three ways.
//
// It lets an index order by a Fréchet distance only as its one ordering, and leaves the other sort
// keys to an incremental sort. Not after another ordering: the server rechecks all of a row's
// orderings if any asks for it, before its filters and policies, so a row that is no curve would
// raise, and an ordering that is no float cannot be rechecked at all. And not before another: an
// empty row's distance is NULL, but an index can rank only a NULL row so, and the server stops
// comparing at two NULL distances.
//
// It makes an index-only scan, which INCLUDE can allow, read the table: the index ranks by lower
// bounds, and only a plain index scan can recheck a distance.
//
// And it tells a scan how many rows are wanted. The number travels as the ordering's collation:
// curves have none, and no other spare field of a plan reaches an index's distance function.
#pragma once

#include "pg/border/server.h"

namespace frechet::pg {

// Installs the hook, unless it is already the one that the planner calls. A library that is loaded
// later wraps it, and may then rebuild the paths, as pg_hint_plan does. So the distances' support
// functions call this too, which the planner runs before it builds any path.
void keep_ordering_hook_outermost();

// For the index's distance function. Only a hint, on which no answer may depend.
inline size_t announced_rows(FunctionCallInfo fcinfo) {
  constexpr size_t kUnannouncedRows = 12;
  return OidIsValid(PG_GET_COLLATION()) ? PG_GET_COLLATION() : kUnannouncedRows;
}

}  // namespace frechet::pg

// Runs a user's query for road edges, read-only and with the caller's rights.
#pragma once

#include <functional>

#include "kernel/map_match/roads.h"
#include "pg/border/border.h"

namespace frechet::pg {

struct EdgesQuery {
  std::string sql;
  // $1 and $2. The edges must have the track's type.
  Datum track;
  Oid track_type;
  double distance;
  bool directed;
};

// Gets the payload of a row's `geom`, which lasts only for the call.
using EdgeVisitor = std::function<void(std::string_view geom, const EdgeRules& rules)>;

// Visits each row whose `geom` is not NULL. Returns whether the query uses $1 or $2.
bool read_edges(const EdgesQuery& query, const EdgeVisitor& visit);

}  // namespace frechet::pg

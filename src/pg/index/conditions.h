// Turns a call of a predicate into conditions that an index can use.
#pragma once

#include "pg/border/server.h"

extern "C" {
#include "nodes/pg_list.h"
#include "nodes/supportnodes.h"
}

namespace frechet::pg {

// `code` names the predicate as in a probe. NIL if the index is of no use. `decisive` is false if a
// match in the index's space is only necessary for the predicate. Server code: it may raise.
List* index_conditions(SupportRequestIndexCondition* request, int32_t code, bool decisive);

}  // namespace frechet::pg

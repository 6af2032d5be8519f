// Turns a call of a predicate into conditions that an index can use.
#pragma once

#include "pg/predicates/table.h"

extern "C" {
#include "nodes/pg_list.h"
#include "nodes/supportnodes.h"
}

namespace frechet::pg {

// Whether a match in the index's space settles the call, or is only necessary, as for 3D.
enum class IndexMatch { kSufficient, kNecessary };

// NIL if the index is of no use. Server code: it may raise.
List* index_conditions(SupportRequestIndexCondition* request, const ListedPredicate& called,
                       IndexMatch match);

}  // namespace frechet::pg

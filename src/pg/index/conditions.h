// Rewrites a call of a predicate, at planning time, into conditions that an index can use. For our
// own index, that is the operator @~ with a probe (probe.h). For a plain PostGIS index, it is box
// operators with boxes around the query (prefilter.cpp).
#pragma once

#include "pg/predicates/table.h"

extern "C" {
#include "nodes/pg_list.h"
#include "nodes/supportnodes.h"
}

namespace frechet::pg {

// Whether the index can decide the call. It cannot for frechet_within_3d, since its keys are 2D: a
// row that fails there fails in 3D too, but one that passes must still be tested.
enum class IndexRole { kDecides, kPrefilters };

// NIL if the index is of no use. Server code: it may raise.
List* index_conditions(SupportRequestIndexCondition* request, const ListedPredicate& called,
                       IndexRole role);

}  // namespace frechet::pg

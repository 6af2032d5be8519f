// Estimates, for the planner, the share of rows that satisfy a predicate. The model uses the
// distance, the size of the query, and the column's extent from PostGIS's statistics.
#pragma once

#include "pg/predicates/predicate.h"

extern "C" {
#include "nodes/pathnodes.h"
}

namespace frechet::pg {

// `a` and `b` are the curve arguments of a predicate, in its order. For a
// restriction `var_relid` is as for any estimator; for a join it is 0.
double estimate_selectivity(PlannerInfo* root, const EstimateModel& model, Node* a, Node* b,
                            Node* distance, int var_relid);

}  // namespace frechet::pg

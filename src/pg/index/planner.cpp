// The support functions that the planner calls for our SQL functions. For a predicate, they
// estimate its selectivity and offer index conditions. For a distance, they replace the call by its
// operator, so that an index can order by it.
#include "pg/border/border.h"
#include "pg/index/conditions.h"
#include "pg/index/ordered_scans.h"
#include "pg/index/selectivity.h"

extern "C" {
#include "catalog/pg_operator.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace frechet::pg {
namespace {

template <const auto& kPredicate, IndexRole kRole = IndexRole::kDecides>
Datum support_predicate(FunctionCallInfo fcinfo) {
  auto* node = reinterpret_cast<Node*>(PG_GETARG_POINTER(0));
  if (IsA(node, SupportRequestSelectivity)) {
    auto* request = reinterpret_cast<SupportRequestSelectivity*>(node);
    const auto argument = [&](int k) { return static_cast<Node*>(list_nth(request->args, k)); };
    request->selectivity =
        estimate_selectivity(request->root, kPredicate.estimate(), argument(0), argument(1),
                             argument(2), request->is_join ? 0 : request->varRelid);
    PG_RETURN_POINTER(request);
  }
  if (IsA(node, SupportRequestIndexCondition)) {
    auto* request = reinterpret_cast<SupportRequestIndexCondition*>(node);
    if (is_funcclause(request->node)) {
      PG_RETURN_POINTER(
          call_server([&] { return index_conditions(request, listing_of(&kPredicate), kRole); }));
    }
  }
  PG_RETURN_POINTER(nullptr);
}

// Only an operator can order an index scan, so a call becomes the operator that it implements.
Expr* as_operator(const FuncExpr* call, const char* name) {
  Oid* types = nullptr;
  int count = 0;
  get_func_signature(call->funcid, &types, &count);
  const Oid found = GetSysCacheOid4(OPERNAMENSP, Anum_pg_operator_oid, CStringGetDatum(name),
                                    ObjectIdGetDatum(types[0]), ObjectIdGetDatum(types[1]),
                                    ObjectIdGetDatum(get_func_namespace(call->funcid)));
  if (!OidIsValid(found)) return nullptr;
  Expr* result = make_opclause(found, FLOAT8OID, false, static_cast<Expr*>(linitial(call->args)),
                               static_cast<Expr*>(lsecond(call->args)), InvalidOid, InvalidOid);
  reinterpret_cast<OpExpr*>(result)->opfuncid = call->funcid;
  return result;
}

template <CurveRelation kRelation>
Datum support_distance(FunctionCallInfo fcinfo) {
  const auto* request = reinterpret_cast<SupportRequestSimplify*>(PG_GETARG_POINTER(0));
  if (!IsA(request, SupportRequestSimplify)) PG_RETURN_POINTER(nullptr);
  keep_ordering_hook_outermost();
  PG_RETURN_POINTER(call_server([&] {
    return as_operator(request->fcall, kRelation == CurveRelation::kWithin ? "<~>" : "<~~>");
  }));
}

}  // namespace

FRECHET_FUNCTION(frechet_within_support, support_predicate<kWithin>)
FRECHET_FUNCTION(frechet_within_3d_support, support_predicate<kWithin, IndexRole::kPrefilters>)
FRECHET_FUNCTION(frechet_within_undirected_support, support_predicate<kWithinUndirected>)
FRECHET_FUNCTION(frechet_contains_support, support_predicate<kContainsQuery>)
FRECHET_FUNCTION(frechet_shares_path_support, support_predicate<kRowAlongQuery>)
FRECHET_FUNCTION(frechet_similar_support, support_predicate<kSimilar>)
FRECHET_FUNCTION(frechet_within_closed_support, support_predicate<kWithinClosed>)
FRECHET_FUNCTION(frechet_distance_support, support_distance<CurveRelation::kWithin>)
FRECHET_FUNCTION(frechet_distance_undirected_support,
                 support_distance<CurveRelation::kWithinUndirected>)

}  // namespace frechet::pg

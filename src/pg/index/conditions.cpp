// Nothing here depends on search_path. Our own objects are found in the schema of the function
// being planned, and PostGIS's operators through the index's operator family.
#include "pg/index/conditions.h"

#include "pg/index/gist.h"

extern "C" {
#include "access/htup_details.h"

#include "catalog/pg_am.h"
#include "catalog/pg_opfamily.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "nodes/makefuncs.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/clauses.h"
#include "optimizer/optimizer.h"
#include "optimizer/paths.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"
}

namespace frechet::pg {
namespace {

// Server code throughout: it owns nothing and may raise.
class IndexConditions {
 public:
  IndexConditions(SupportRequestIndexCondition* request, const ListedPredicate& called)
      : request_(request),
        arguments_(reinterpret_cast<FuncExpr*>(request->node)->args),
        indexed_(argument(request->indexarg)),
        query_(argument(request->indexarg == 0 ? 1 : 0)),
        type_(request->index->opcintype[request->indexcol]),
        predicate_(request->indexarg == 1 ? listing_of(called.mirror) : called) {}

  List* build(IndexRole role) {
    IndexOptInfo* index = request_->index;
    if (request_->indexarg > 1 || index->relam != GIST_AM_OID) return NIL;
    for (int k = 0; k < list_length(arguments_); ++k) {
      if (k != request_->indexarg &&
          !is_pseudo_constant_for_index(request_->root, argument(k), index))
        return NIL;
    }
    query_ = guarded(query_);
    if (is_frechet_family(request_->opfamily)) {
      request_->lossy = role == IndexRole::kPrefilters || may_filter_other_srids();
      List* options =
          list_make1(integer(request_->lossy ? predicate_.prefilter_code : predicate_.code));
      const char* function =
          predicate_.visit([](const auto& object) { return object.kProbeFunction; });
      return append_condition(NIL, kMatchStrategy, BYTEAOID, function,
                              list_concat(options, list_copy_tail(arguments_, 3)));
    }
    if (has_frechet_index()) return NIL;
    request_->lossy = true;
    if (is_postgis_family("gist_geometry_ops_2d")) {
      return box_conditions(RTContainedByStrategyNumber);
    }
    if (is_postgis_family("gist_geography_ops")) return box_conditions(RTOverlapStrategyNumber);
    return NIL;
  }

 private:
  Node* argument(int index) const { return static_cast<Node*>(list_nth(arguments_, index)); }

  static Const* integer(int value) {
    return makeConst(INT4OID, -1, InvalidOid, sizeof(int32), Int32GetDatum(value), false, true);
  }

  // PostGIS keeps a column's SRID in bits 8 to 27 of its type modifier, and a sign in bit 28.
  int declared_srid() const {
    const int32 typmod = exprTypmod(indexed_);
    return typmod < 0 || (typmod & 0x10000000) != 0 ? 0 : (typmod & 0x0fffff00) >> 8;
  }

  // An outer join tests its conditions on the outer row alone only after scanning for that row,
  // too late to keep a bad query from raising. So the query becomes NULL where they fail.
  Node* guarded(Node* query) const {
    const List* clauses = request_->index->rel->joininfo;
    const RestrictInfo* own = nullptr;
    for (int k = 0; k < list_length(clauses); ++k) {
      const auto* clause = static_cast<RestrictInfo*>(list_nth(clauses, k));
      if (reinterpret_cast<Node*>(clause->clause) == request_->node) own = clause;
    }
    if (own == nullptr || own->is_pushed_down) return query;
    const Relids outer = bms_difference(own->clause_relids, request_->index->rel->relids);
    List* guards = NIL;
    for (int k = 0; k < list_length(clauses); ++k) {
      const auto* other = static_cast<RestrictInfo*>(list_nth(clauses, k));
      auto* condition = reinterpret_cast<Node*>(other->clause);
      if (!other->is_pushed_down && bms_equal(other->required_relids, own->required_relids) &&
          bms_is_subset(other->clause_relids, outer) && !contain_volatile_functions(condition) &&
          !contain_subplans(condition)) {
        guards = lappend(guards, copyObjectImpl(condition));
      }
    }
    if (guards == NIL) return query;
    CaseWhen* when = makeNode(CaseWhen);
    when->expr = make_ands_explicit(guards);
    when->result = reinterpret_cast<Expr*>(query);
    when->location = -1;
    CaseExpr* result = makeNode(CaseExpr);
    result->casetype = type_;
    result->args = list_make1(when);
    result->defresult = reinterpret_cast<Expr*>(makeNullConst(type_, -1, InvalidOid));
    result->location = -1;
    return reinterpret_cast<Node*>(result);
  }

  // A recheck runs before the scan's filters and security policies. It must not raise for a row in
  // another SRID that one of those would have removed.
  bool may_filter_other_srids() const {
    const List* filters = request_->index->indrestrictinfo;
    for (int k = 0; declared_srid() == 0 && k < list_length(filters); ++k) {
      const Expr* filter = static_cast<RestrictInfo*>(list_nth(filters, k))->clause;
      if (!equal(filter, request_->node)) return true;
    }
    return false;
  }

  // The planner takes box conditions for independent, and so would rate a plain index too highly.
  bool has_frechet_index() const {
    const List* indexes = request_->index->rel->indexlist;
    for (int k = 0; k < list_length(indexes); ++k) {
      auto* index = static_cast<IndexOptInfo*>(list_nth(indexes, k));
      if (index->relam != GIST_AM_OID || (index->indpred != NIL && !index->predOK)) continue;
      for (int column = 0; column < index->nkeycolumns; ++column) {
        if (match_index_to_operand(indexed_, column, index) &&
            is_frechet_family(index->opfamily[column])) {
          return true;
        }
      }
    }
    return false;
  }

  bool is_frechet_family(Oid family) const {
    const Oid match = get_opfamily_member(family, type_, BYTEAOID, kMatchStrategy);
    const Oid argument_types[] = {type_, BYTEAOID};
    return OidIsValid(match) &&
           get_opcode(match) == own_function("_frechet_matches", argument_types, 2);
  }

  bool is_postgis_family(const char* name) const {
    HeapTuple type = SearchSysCache1(TYPEOID, ObjectIdGetDatum(type_));
    if (!HeapTupleIsValid(type)) return false;
    const Oid schema = reinterpret_cast<Form_pg_type>(GETSTRUCT(type))->typnamespace;
    ReleaseSysCache(type);
    return request_->opfamily == GetSysCacheOid3(OPFAMILYAMNAMENSP, Anum_pg_opfamily_oid,
                                                 ObjectIdGetDatum(GIST_AM_OID),
                                                 CStringGetDatum(name), ObjectIdGetDatum(schema));
  }

  Oid own_function(const char* name, const Oid* types, int count) const {
    return GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
                           PointerGetDatum(buildoidvector(types, count)),
                           ObjectIdGetDatum(get_func_namespace(request_->funcid)));
  }

  // On geography, PostGIS can only test for overlap. That says less than the other boxes do.
  List* box_conditions(int inside_strategy) const {
    const BoxConditions boxes = predicate_.visit([](const auto& object) { return object.boxes(); });
    List* conditions = NIL;
    if (boxes.lies_inside && (inside_strategy != RTOverlapStrategyNumber || !boxes.overlaps[0])) {
      conditions = append_box(conditions, inside_strategy, *boxes.lies_inside);
    }
    for (const std::optional<QueryBox>& box : boxes.overlaps) {
      if (box) conditions = append_box(conditions, RTOverlapStrategyNumber, *box);
    }
    return conditions;
  }

  List* append_box(List* conditions, int strategy, QueryBox box) const {
    return append_condition(conditions, strategy, type_, "_frechet_box",
                            list_make2(integer(static_cast<int>(box)), integer(declared_srid())));
  }

  // Appends "indexed OPERATOR function(query, distance, options...)".
  List* append_condition(List* conditions, int strategy, Oid operand_type, const char* function,
                         List* options) const {
    Oid types[] = {type_, FLOAT8OID, InvalidOid, InvalidOid, InvalidOid};
    for (int k = 0; k < list_length(options); ++k) {
      types[2 + k] = getBaseType(exprType(static_cast<Node*>(list_nth(options, k))));
    }
    const Oid builder = own_function(function, types, 2 + list_length(options));
    const Oid comparison =
        get_opfamily_member(request_->opfamily, type_, operand_type, static_cast<int16>(strategy));
    if (!OidIsValid(builder) || !OidIsValid(comparison)) return conditions;
    // Not copies: a constant would take its memory again for each partition.
    List* arguments = list_concat(list_make2(query_, argument(2)), options);
    FuncExpr* operand = makeFuncExpr(builder, operand_type, arguments, InvalidOid, InvalidOid,
                                     COERCE_EXPLICIT_CALL);
    return lappend(conditions,
                   make_opclause(comparison, BOOLOID, false, reinterpret_cast<Expr*>(indexed_),
                                 reinterpret_cast<Expr*>(operand), InvalidOid, InvalidOid));
  }

  SupportRequestIndexCondition* request_;
  const List* arguments_;
  Node* indexed_;
  Node* query_;
  Oid type_;
  const ListedPredicate& predicate_;
};

}  // namespace

List* index_conditions(SupportRequestIndexCondition* request, const ListedPredicate& called,
                       IndexRole role) {
  return IndexConditions(request, called).build(role);
}

}  // namespace frechet::pg

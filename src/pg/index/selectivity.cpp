// A curve matches if each of its ends falls within the distance of the query's. Tracks are seldom
// spread evenly, so the model takes the chance of that from the query's own size, and the share of
// rows that are nearby at all from the extent in PostGIS's statistics.
#include "pg/index/selectivity.h"

#include <optional>

#include "pg/curves/spaces.h"
#include "pg/postgis/detoast.h"
#include "pg/postgis/postgis_box.h"
#include "pg/predicates/table.h"

extern "C" {
#include "access/htup_details.h"
#include "catalog/pg_statistic.h"
#include "catalog/pg_type.h"
#include "nodes/nodeFuncs.h"
#include "optimizer/optimizer.h"
#include "utils/lsyscache.h"
#include "utils/selfuncs.h"
#include "utils/syscache.h"
}

namespace frechet::pg {
namespace {

constexpr double kUnknownSelectivity = 1e-4;
// Only boxes narrow a search for a part of a curve.
constexpr double kUnknownPartSelectivity = 5e-3;
// Without a query to measure, a curve is taken to span this share of the column's extent.
constexpr double kTypicalShare = 0.1;

// Tracks repeat, and people join them to find the repeats. Were a join estimated at less, the
// planner would take it for a single row, and put nested loops above it.
constexpr double kLeastJoinMatchesPerRow = 3;

// PostGIS's statistics start with 5 counts, then 4 low and 4 high coordinates of the extent.
constexpr int kPostgisStatisticsNd = 102;
constexpr int kPostgisStatistics2d = 103;
constexpr int kExtentLow = 5;
constexpr int kExtentHigh = 9;

// Server code, as is column_extent().
bool is_geography(Oid type) {
  HeapTuple row = SearchSysCache1(TYPEOID, ObjectIdGetDatum(getBaseType(type)));
  if (!HeapTupleIsValid(row)) return false;
  const bool result =
      strcmp(NameStr(reinterpret_cast<Form_pg_type>(GETSTRUCT(row))->typname), "geography") == 0;
  ReleaseSysCache(row);
  return result;
}

// The diagonal of the column's extent in the units of distance, or 0 if unknown.
double column_extent(PlannerInfo* root, Node* column, int var_relid) {
  VariableStatData statistics;
  examine_variable(root, column, var_relid, &statistics);
  const bool geodetic = is_geography(exprType(column));
  double squared = 0;
  AttStatsSlot slot;
  // Under row-level security the statistics tell of hidden rows, so they are left alone.
  if (HeapTupleIsValid(statistics.statsTuple) && statistics.acl_ok &&
      get_attstatsslot(&slot, statistics.statsTuple,
                       geodetic ? kPostgisStatisticsNd : kPostgisStatistics2d, InvalidOid,
                       ATTSTATSSLOT_NUMBERS)) {
    for (int d = 0; d < (geodetic ? 3 : 2) && kExtentHigh + d < slot.nnumbers; ++d) {
      const double side = slot.numbers[kExtentHigh + d] - slot.numbers[kExtentLow + d];
      squared += side * side;
    }
    free_attstatsslot(&slot);
  }
  ReleaseVariableStats(statistics);
  return std::isfinite(squared) ? std::sqrt(squared) * (geodetic ? Globe::kBoxUnit : 1) : 0;
}

// The rows of the larger table that a join compares, or 0 unless `a` and `b` are of two tables.
// Server code.
double joined_rows(PlannerInfo* root, Node* a, Node* b, int var_relid) {
  const auto table_of = [&](Node* argument) {
    VariableStatData statistics;
    examine_variable(root, argument, var_relid, &statistics);
    ReleaseVariableStats(statistics);
    return statistics.rel;
  };
  const RelOptInfo* first = table_of(a);
  const RelOptInfo* second = table_of(b);
  if (first == nullptr || second == nullptr || first == second) return 0;
  return std::max({first->tuples, first->rows, second->tuples, second->rows});
}

const Const* constant_value(PlannerInfo* root, Node* expression) {
  const Node* value = call_server([&] { return estimate_expression_value(root, expression); });
  const auto* constant = reinterpret_cast<const Const*>(value);
  return IsA(value, Const) && !constant->constisnull ? constant : nullptr;
}

template <class Space>
std::optional<double> diagonal(Datum value) {
  auto box = stored_box<Space::kDim>(Detoasted(value, format::kLongestHeader).bytes());
  if (!box) box = postgis_box<Space::kDim>(Detoasted(value).bytes());
  if (!box->is_ordinary()) return std::nullopt;
  double squared = 0;
  for (int d = 0; d < Space::kDim; ++d) squared += std::pow(double{box->high[d]} - box->low[d], 2);
  return std::sqrt(squared) * Space::kBoxUnit;
}

// The diagonal of the query's box. The curve is not prepared, because the planner asks again for
// each partition.
std::optional<double> query_size(const Const* query) {
  if (query == nullptr) return std::nullopt;
  return call_server([&] { return is_geography(query->consttype); })
             ? diagonal<Globe>(query->constvalue)
             : diagonal<Plane>(query->constvalue);
}

// The estimator of the index operator, whose right operand the planner built.
Datum operator_selectivity(FunctionCallInfo fcinfo) {
  auto* root = reinterpret_cast<PlannerInfo*>(PG_GETARG_POINTER(0));
  const auto* operands = reinterpret_cast<const List*>(PG_GETARG_POINTER(2));
  const auto* probe = static_cast<const FuncExpr*>(llast(operands));
  if (!IsA(probe, FuncExpr) || list_length(probe->args) < 3) PG_RETURN_FLOAT8(kUnknownSelectivity);
  auto* column = static_cast<Node*>(linitial(operands));
  auto* query = static_cast<Node*>(linitial(probe->args));
  auto* distance = static_cast<Node*>(lsecond(probe->args));
  const auto* code = static_cast<const Const*>(lthird(probe->args));
  // A user may have written the operator with some other function.
  if (!IsA(code, Const) || code->consttype != INT4OID || !call_server([&] {
        return exprType(query) == exprType(column) && exprType(distance) == FLOAT8OID;
      })) {
    PG_RETURN_FLOAT8(kUnknownSelectivity);
  }
  const ListedPredicate* listed = find_predicate(DatumGetInt32(code->constvalue));
  if (listed == nullptr) PG_RETURN_FLOAT8(kUnknownSelectivity);
  const EstimateModel model = listed->visit([](const auto& object) { return object.estimate(); });
  const int var_relid = PG_NARGS() == 4 ? PG_GETARG_INT32(3) : 0;
  PG_RETURN_FLOAT8(estimate_selectivity(root, model, column, query, distance, var_relid));
}

double modelled_selectivity(PlannerInfo* root, const EstimateModel& model, Node* a, Node* b,
                            Node* distance, int var_relid) {
  const bool whole = model.compared == EstimateModel::kWholeValues;
  const double unknown = whole ? kUnknownSelectivity : kUnknownPartSelectivity;
  const Const* constant_distance = constant_value(root, distance);
  if (constant_distance == nullptr) return unknown;
  const double radius = std::min(DatumGetFloat8(constant_distance->constvalue), kMaxDistance);
  if (!(radius > 0)) return whole ? 0 : unknown;

  const double extent = call_server([&] {
    return std::max(column_extent(root, a, var_relid), column_extent(root, b, var_relid));
  });
  std::optional<double> size = query_size(constant_value(root, b));
  if (!size) size = query_size(constant_value(root, a));
  if (!size && extent == 0) return radius == kMaxDistance ? 1 : unknown;
  const double span = size.value_or(kTypicalShare * extent);

  const double nearby = extent > 0 ? std::min((span + 2 * radius) / extent, 1.0)
                                   : std::clamp(radius / (10 * span + radius), 0.1, 1.0);
  const double play = radius + model.play_of_ends * span;
  const double end_fits = play / (play + span);
  return whole ? nearby * end_fits * end_fits * (size ? 1 : nearby)
               : nearby * std::max(end_fits, 0.05);
}

}  // namespace

double estimate_selectivity(PlannerInfo* root, const EstimateModel& model, Node* a, Node* b,
                            Node* distance, int var_relid) {
  const double modelled = modelled_selectivity(root, model, a, b, distance, var_relid);
  const double rows = call_server([&] { return joined_rows(root, a, b, var_relid); });
  return rows > 0 ? std::clamp(kLeastJoinMatchesPerRow / rows, modelled, 1.0) : modelled;
}

FRECHET_FUNCTION(frechet_selectivity, operator_selectivity)

}  // namespace frechet::pg

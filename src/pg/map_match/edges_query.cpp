#include "pg/map_match/edges_query.h"

#include <utility>

#include "kernel/base/interrupt.h"
#include "pg/postgis/detoast.h"

extern "C" {
#include "access/htup_details.h"
#include "access/xact.h"
#include "catalog/pg_type.h"
#include "executor/spi.h"
#include "parser/parse_param.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/numeric.h"
#include "utils/plancache.h"
}

namespace frechet::pg {
namespace {

constexpr const char* kColumnsHint =
    "Select id and geom, and optionally source and target, cost and reverse_cost.";

// Turns transaction_read_only on. From version 16, the server has no other way to do that for a
// while. An error leaves SPI to the abort, but a caught one must not leave this on.
class ReadOnlyScope {
 public:
  ReadOnlyScope() : before_(std::exchange(XactReadOnly, true)) {}
  ReadOnlyScope(const ReadOnlyScope&) = delete;
  ReadOnlyScope& operator=(const ReadOnlyScope&) = delete;
  ~ReadOnlyScope() { XactReadOnly = before_; }

 private:
  bool before_;
};

std::string type_name(Oid type) {
  return call_server([&] { return format_type_be(type); });
}

// The query's columns, found by name, and their values in one row.
class Columns {
 public:
  Columns(TupleDesc row_type, const EdgesQuery& query)
      : row_type_(row_type),
        directed_(query.directed),
        values_(row_type->natts),
        nulls_(new bool[row_type->natts]),
        id_(find("id", Kind::kInteger)),
        geom_(find("geom", Kind::kLine, query.track_type)),
        source_(find("source", Kind::kInteger)),
        target_(find("target", Kind::kInteger)),
        cost_(find("cost", Kind::kNumber)),
        reverse_cost_(find("reverse_cost", Kind::kNumber)) {
    require(id_);
    require(geom_);
    if (source_.present() || target_.present()) {
      require(source_);
      require(target_);
    }
  }

  void visit(HeapTuple row, const EdgeVisitor& visit_edge) {
    heap_deform_tuple(row, row_type_, values_.data(), nulls_.get());
    if (nulls_[geom_.index]) return;
    EdgeRules rules;
    rules.id = integer(id_, nullptr);
    if (source_.present()) rules.nodes = {integer(source_, &rules), integer(target_, &rules)};
    rules.forward = !cost_.present() || !is_negative(cost_, rules);
    rules.backward =
        reverse_cost_.present() ? !is_negative(reverse_cost_, rules) : !cost_.present();
    if (!directed_) rules.forward = rules.backward = rules.forward || rules.backward;
    visit_edge(Detoasted(values_[geom_.index]).bytes(), rules);
  }

 private:
  enum class Kind : uint8_t { kInteger, kNumber, kLine };

  struct Column {
    const char* name;
    int index;
    Oid type;

    bool present() const { return index >= 0; }
  };

  Column find(const char* name, Kind kind, Oid line_type = InvalidOid) const {
    Column column = {name, -1, InvalidOid};
    for (int k = 0; k < row_type_->natts; ++k) {
      const Form_pg_attribute attribute = TupleDescAttr(row_type_, k);
      if (std::string_view(NameStr(attribute->attname)) != name) continue;
      if (column.present()) {
        throw SqlError{sqlstate::kAmbiguousColumn,
                       "edges_sql returns more than one column \"" + std::string(name) + "\"",
                       kColumnsHint};
      }
      column = {name, k, call_server([&] { return getBaseType(attribute->atttypid); })};
    }
    const Oid type = column.type;
    const bool is_integer = type == INT2OID || type == INT4OID || type == INT8OID;
    const bool is_number =
        is_integer || type == FLOAT4OID || type == FLOAT8OID || type == NUMERICOID;
    if (!column.present() || (kind == Kind::kLine     ? type == line_type
                              : kind == Kind::kNumber ? is_number
                                                      : is_integer)) {
      return column;
    }
    const std::string wanted = kind == Kind::kLine     ? type_name(line_type)
                               : kind == Kind::kNumber ? "float8"
                                                       : "bigint";
    throw SqlError{sqlstate::kDatatypeMismatch,
                   "column \"" + std::string(name) + "\" of edges_sql has type " + type_name(type) +
                       (kind == Kind::kLine     ? ", but the track has type " + wanted
                        : kind == Kind::kNumber ? ", not a numeric type"
                                                : ", not an integer type"),
                   "Cast it, as in " + std::string(name) + "::" + wanted + "."};
  }

  static void require(const Column& column) {
    if (column.present()) return;
    throw SqlError{sqlstate::kUndefinedColumn,
                   "edges_sql returns no column \"" + std::string(column.name) + "\"",
                   kColumnsHint};
  }

  Datum value(const Column& column, const EdgeRules* edge) const {
    if (!nulls_[column.index]) return values_[column.index];
    throw SqlError{sqlstate::kNullNotAllowed,
                   "column \"" + std::string(column.name) + "\" of edges_sql is NULL" +
                       (edge != nullptr ? " for edge " + std::to_string(edge->id) : ""),
                   "Only geom may be NULL. Give it a value with coalesce, or leave the row out."};
  }

  int64_t integer(const Column& column, const EdgeRules* edge) const {
    const Datum datum = value(column, edge);
    if (column.type == INT2OID) return DatumGetInt16(datum);
    return column.type == INT4OID ? DatumGetInt32(datum) : DatumGetInt64(datum);
  }

  bool is_negative(const Column& column, const EdgeRules& edge) const {
    const Datum datum = value(column, &edge);
    if (column.type == FLOAT8OID) return DatumGetFloat8(datum) < 0;
    if (column.type == FLOAT4OID) return DatumGetFloat4(datum) < 0;
    if (column.type != NUMERICOID) return integer(column, &edge) < 0;
    return call_server([&] {
      return DatumGetBool(
          DirectFunctionCall2(numeric_lt, datum, NumericGetDatum(int64_to_numeric(0))));
    });
  }

  TupleDesc row_type_;
  bool directed_;
  std::vector<Datum> values_;
  std::unique_ptr<bool[]> nulls_;
  Column id_;
  Column geom_;
  Column source_;
  Column target_;
  Column cost_;
  Column reverse_cost_;
};

// Adds a line of context to the server's errors, as SPI does while it plans.
template <class Call>
auto in_query(const EdgesQuery& query, const Call& call) {
  return call_server([&] {
    ErrorContextCallback context = {
        error_context_stack,
        [](void* sql) { errcontext("edges_sql \"%s\"", static_cast<const char*>(sql)); },
        const_cast<char*>(query.sql.c_str())};
    error_context_stack = &context;
    const auto result = call();
    error_context_stack = context.previous;
    return result;
  });
}

Query* the_select(SPIPlanPtr plan) {
  const List* sources = SPI_plan_get_plan_sources(plan);
  if (list_length(sources) == 1) {
    const auto* source = static_cast<const CachedPlanSource*>(linitial(sources));
    if (source->commandTag == CMDTAG_SELECT && list_length(source->query_list) == 1) {
      auto* select = static_cast<Query*>(linitial(source->query_list));
      if (select->commandType == CMD_SELECT) return select;
    }
  }
  throw SqlError{sqlstate::kInvalidParameter, "edges_sql must be one SELECT",
                 "Pass a query such as 'SELECT id, source, target, geom FROM roads'."};
}

}  // namespace

bool read_edges(const EdgesQuery& query, const EdgeVisitor& visit) {
  constexpr long kBatchRows = 256;
  const ReadOnlyScope read_only;
  std::array<Oid, 2> types = {query.track_type, FLOAT8OID};
  std::array<Datum, 2> arguments = {query.track, Float8GetDatum(query.distance)};
  SPIPlanPtr plan = call_server([&] {
    SPI_connect();
    return SPI_prepare(query.sql.c_str(), types.size(), types.data());
  });
  Query* select = the_select(plan);
  const bool has_parameters = call_server([&] { return query_contains_extern_params(select); });
  Portal cursor =
      call_server([&] { return SPI_cursor_open(nullptr, plan, arguments.data(), nullptr, true); });
  Columns columns(cursor->tupDesc, query);
  MemoryContext scratch = call_server([] {
    return AllocSetContextCreate(CurrentMemoryContext, "frechet edges", ALLOCSET_DEFAULT_SIZES);
  });
  for (bool more = true; more;) {
    SPITupleTable* batch = in_query(query, [&] {
      SPI_cursor_fetch(cursor, true, kBatchRows);
      return SPI_tuptable;
    });
    MemoryContext outer = MemoryContextSwitchTo(scratch);
    for (uint64 row = 0; row < batch->numvals; ++row) {
      columns.visit(batch->vals[row], visit);
      poll_interrupt(64);
    }
    MemoryContextSwitchTo(outer);
    MemoryContextReset(scratch);
    more = batch->numvals == kBatchRows;
    SPI_freetuptable(batch);
  }
  call_server([&] {
    SPI_cursor_close(cursor);
    SPI_finish();
  });
  return has_parameters;
}

}  // namespace frechet::pg

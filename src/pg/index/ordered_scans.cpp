// Server code throughout: it owns nothing and may raise.
#include "pg/index/ordered_scans.h"

#include "pg/index/gist.h"

extern "C" {
#include "catalog/pg_type.h"
#include "optimizer/paths.h"
#include "utils/lsyscache.h"
}

namespace frechet::pg {
namespace {

constexpr double kMostAnnouncedRows = 1e6;

set_rel_pathlist_hook_type next_hook = nullptr;

bool is_frechet_column(const IndexOptInfo* index, int column) {
  const Oid match = get_opfamily_member(index->opfamily[column], index->opcintype[column], BYTEAOID,
                                        kMatchStrategy);
  return OidIsValid(match) && strcmp(get_func_name(get_opcode(match)), "_frechet_matches") == 0;
}

void stop_at_first_distance(IndexPath* path) {
  for (int kept = 1; kept < list_length(path->indexorderbys); ++kept) {
    if (!is_frechet_column(path->indexinfo, list_nth_int(path->indexorderbycols, kept - 1)))
      continue;
    for (List** list : {&path->indexorderbys, &path->indexorderbycols, &path->path.pathkeys}) {
      *list = list_truncate(list_copy(*list), kept);
    }
  }
}

// How many rows the scan must yield before enough have passed the table's other conditions.
double wanted_rows(const PlannerInfo* root, const IndexPath* path) {
  const RelOptInfo* table = path->path.parent;
  if (table->baserestrictinfo == NIL) return root->limit_tuples;
  // Even a condition that passes nearly all rows tends to remove the nearest: the query itself.
  const double yielded = path->indexselectivity * table->tuples;
  return root->limit_tuples * Max(yielded / Max(path->path.rows, 1), 1) + 1;
}

// After stop_at_first_distance(), only the last ordering can be a Fréchet distance.
bool orders_by_distance(const IndexPath* path) {
  return path->indexorderbys != NIL &&
         is_frechet_column(path->indexinfo, llast_int(path->indexorderbycols));
}

void announce_limit(const PlannerInfo* root, IndexPath* path) {
  if (root->limit_tuples < 1) return;
  // A deep copy would repeat a constant query curve for each partition.
  auto* ordering = static_cast<OpExpr*>(palloc(sizeof(OpExpr)));
  *ordering = *static_cast<OpExpr*>(llast(path->indexorderbys));
  ordering->inputcollid = static_cast<Oid>(Min(wanted_rows(root, path), kMostAnnouncedRows));
  path->indexorderbys = list_copy(path->indexorderbys);
  llast(path->indexorderbys) = ordering;
}

void revise_paths(PlannerInfo* root, RelOptInfo* table, Index number, RangeTblEntry* entry) {
  for (int k = 0; k < list_length(table->pathlist); ++k) {
    void* node = list_nth(table->pathlist, k);
    if (!IsA(node, IndexPath)) continue;
    auto* path = static_cast<IndexPath*>(node);
    stop_at_first_distance(path);
    if (!orders_by_distance(path)) continue;
    path->path.pathtype = T_IndexScan;
    announce_limit(root, path);
  }
  if (next_hook != nullptr) next_hook(root, table, number, entry);
}

}  // namespace

void install_ordering_hook() {
  next_hook = set_rel_pathlist_hook;
  set_rel_pathlist_hook = revise_paths;
}

}  // namespace frechet::pg

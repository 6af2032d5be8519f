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
// How often one backend can install the hook: once, and again after each library that adds another.
constexpr int kMostInstallations = 8;

bool is_frechet_column(const IndexOptInfo* index, int column) {
  const Oid match = get_opfamily_member(index->opfamily[column], index->opcintype[column], BYTEAOID,
                                        kMatchStrategy);
  return OidIsValid(match) && strcmp(get_func_name(get_opcode(match)), "_frechet_matches") == 0;
}

// Leaves a Fréchet distance as the path's only ordering, or else only the orderings before it.
void isolate_distance(IndexPath* path) {
  for (int k = 0; k < list_length(path->indexorderbys); ++k) {
    if (!is_frechet_column(path->indexinfo, list_nth_int(path->indexorderbycols, k))) continue;
    for (List** list : {&path->indexorderbys, &path->indexorderbycols, &path->path.pathkeys}) {
      *list = list_truncate(list_copy(*list), Max(k, 1));
    }
    return;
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

bool orders_by_distance(const IndexPath* path) {
  return path->indexorderbys != NIL &&
         is_frechet_column(path->indexinfo, linitial_int(path->indexorderbycols));
}

void announce_limit(const PlannerInfo* root, IndexPath* path) {
  if (root->limit_tuples < 1) return;
  // A deep copy would repeat a constant query curve for each partition.
  auto* ordering = static_cast<OpExpr*>(palloc(sizeof(OpExpr)));
  *ordering = *static_cast<OpExpr*>(linitial(path->indexorderbys));
  ordering->inputcollid = static_cast<Oid>(Min(wanted_rows(root, path), kMostAnnouncedRows));
  path->indexorderbys = list_make1(ordering);
}

// Revising a path twice does no harm.
void revise_paths(const PlannerInfo* root, const RelOptInfo* table) {
  for (int k = 0; k < list_length(table->pathlist); ++k) {
    void* node = list_nth(table->pathlist, k);
    if (!IsA(node, IndexPath)) continue;
    auto* path = static_cast<IndexPath*>(node);
    isolate_distance(path);
    if (!orders_by_distance(path)) continue;
    path->path.pathtype = T_IndexScan;
    announce_limit(root, path);
  }
}

// A hook takes no argument that could say where in the chain it stands, so each installation of
// ours is a copy of the function, with its own pointer to the next hook.
template <int kInstallation>
set_rel_pathlist_hook_type next_hook = nullptr;

// The next hook may wrap the paths in its own, where they cannot be found, or build them anew. So
// they are revised both before and after it.
template <int kInstallation>
void revise_around_next_hook(PlannerInfo* root, RelOptInfo* table, Index number,
                             RangeTblEntry* entry) {
  revise_paths(root, table);
  if (next_hook<kInstallation> == nullptr) return;
  next_hook<kInstallation>(root, table, number, entry);
  revise_paths(root, table);
}

template <int kInstallation>
void install_next_copy() {
  static bool is_taken = false;
  if (!is_taken) {
    is_taken = true;
    next_hook<kInstallation> = set_rel_pathlist_hook;
    set_rel_pathlist_hook = revise_around_next_hook<kInstallation>;
  } else if constexpr (kInstallation + 1 < kMostInstallations) {
    if (set_rel_pathlist_hook != revise_around_next_hook<kInstallation>)
      install_next_copy<kInstallation + 1>();
  }
}

}  // namespace

void keep_ordering_hook_outermost() { install_next_copy<0>(); }

}  // namespace frechet::pg

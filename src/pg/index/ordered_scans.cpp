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

void revise_paths(PlannerInfo* root, RelOptInfo* table, Index number, RangeTblEntry* entry) {
  for (int k = 0; k < list_length(table->pathlist); ++k) {
    void* path = list_nth(table->pathlist, k);
    if (IsA(path, IndexPath)) stop_at_first_distance(static_cast<IndexPath*>(path));
  }
  if (next_hook != nullptr) next_hook(root, table, number, entry);
}

}  // namespace

void install_ordering_hook() {
  next_hook = set_rel_pathlist_hook;
  set_rel_pathlist_hook = revise_paths;
}

}  // namespace frechet::pg

// A server module that stands for extensions such as pg_hint_plan: after the planner's other hooks
// have run, it throws a table's paths away and builds its index paths anew.
#include "pg/border/server.h"

extern "C" {
#include "optimizer/pathnode.h"
#include "optimizer/paths.h"

PG_MODULE_MAGIC;
void _PG_init();
}

namespace {

set_rel_pathlist_hook_type next_hook = nullptr;

void rebuild_paths(PlannerInfo* root, RelOptInfo* table, Index number, RangeTblEntry* entry) {
  if (next_hook != nullptr) next_hook(root, table, number, entry);
  if (table->indexlist == NIL) return;
  table->pathlist = NIL;
  add_path(table, create_seqscan_path(root, table, table->lateral_relids, 0));
  create_index_paths(root, table);
}

}  // namespace

void _PG_init() {
  next_hook = set_rel_pathlist_hook;
  set_rel_pathlist_hook = rebuild_paths;
}

// What the server runs when it loads the library.
#include "kernel/base/interrupt.h"
#include "pg/border/border.h"
#include "pg/index/ordered_scans.h"

extern "C" {
#pragma GCC visibility push(default)
PG_MODULE_MAGIC;
void _PG_init();
#pragma GCC visibility pop
}

void _PG_init() {
  frechet::interrupt_hook = frechet::pg::serve_interrupts;
  frechet::pg::keep_ordering_hook_outermost();
}

// Between buddy.c and operations.c: starting an operation again once it has outgrown the caches.
#ifndef DELBENCH_BUDDY_RESTART_H
#define DELBENCH_BUDDY_RESTART_H

#include <setjmp.h>

// Call it before an operation, with where to jump when that happens, and with NULL after it.
void buddy_restart_at(jmp_buf *point);

#endif

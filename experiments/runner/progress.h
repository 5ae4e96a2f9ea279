// What a run says on standard error.
#ifndef DELBENCH_PROGRESS_H
#define DELBENCH_PROGRESS_H

#include "experiments/runner/row.h"

// One line that is safe for a terminal, such as "muddy n=8, bdd: ok, 1.24 ms, 3.1 MB".
const char *row_summary(Pool *pool, const Row *row);
void print_progress(const Row *row, size_t done, size_t total);

#endif

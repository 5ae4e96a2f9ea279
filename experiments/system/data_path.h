// Finds the files that ship beside the binary: plot scripts, suites, tool declarations.
#ifndef DELBENCH_DATA_PATH_H
#define DELBENCH_DATA_PATH_H

#include "util/pool.h"

// `relative` is the file's path in the source tree, such as "plots/style.gp".
const char *data_path(Pool *pool, const char *relative);

#endif

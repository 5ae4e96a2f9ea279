// Finds the files that ship beside the binary: plot scripts, suites, tool declarations.
#ifndef DELBENCH_DATA_PATH_H
#define DELBENCH_DATA_PATH_H

#include "util/pool.h"

// `relative` is the file's path in the source tree, such as "plots/style.gp".
// The result is absolute. Only the folders listed in cmake/Data.cmake are shipped.
const char *data_path(Pool *pool, const char *relative);

#endif

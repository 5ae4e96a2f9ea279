#include "experiments/system/data_path.h"

#include "build_info.h"
#include "util/text.h"

#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *program_folder(Pool *pool) {
    char path[PATH_MAX];
    const ssize_t length = readlink("/proc/self/exe", path, sizeof path - 1);
    if (length < 0)
        fail(DELBENCH_IO_ERROR, "cannot tell where this program is (%s); set DELBENCH_DATA",
             strerror(errno));
    path[length] = '\0';
    const char *slash = strrchr(path, '/');
    return pool_string(pool, path, slash ? (size_t)(slash - path) : 0);
}

// The folder's absolute path if it holds our data, else NULL.
static const char *as_data_folder(Pool *pool, const char *folder) {
    char path[PATH_MAX];
    if (access(text_format(pool, "%s/experiments", folder), X_OK) != 0 || !realpath(folder, path))
        return NULL;
    return pool_string(pool, path, strlen(path));
}

static const char *data_folder(Pool *pool) {
    const char *chosen = getenv("DELBENCH_DATA");
    if (chosen && *chosen) {
        const char *folder = as_data_folder(pool, chosen);
        if (!folder)
            fail(DELBENCH_IO_ERROR, "DELBENCH_DATA is '%s', which does not hold delbench's data",
                 chosen);
        return folder;
    }
    const char *home = program_folder(pool);
    const char *installed = text_format(pool, "%s/" BUILD_DATA_FROM_BIN, home);
    const char *folder = as_data_folder(pool, text_format(pool, "%s/data", home));
    if (!folder)
        folder = as_data_folder(pool, installed);
    if (!folder)
        fail(DELBENCH_IO_ERROR,
             "the plot scripts and suites are not in '%s'; install with `make install`, or set "
             "DELBENCH_DATA to their folder",
             installed);
    return folder;
}

const char *data_path(Pool *pool, const char *relative) {
    return text_format(pool, "%s/%s", data_folder(pool), relative);
}

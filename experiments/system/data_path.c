#include "experiments/system/data_path.h"

#include "build_info.h"
#include "util/text.h"

const char *data_path(Pool *pool, const char *relative) {
    return text_format(pool, "%s/%s", BUILD_SOURCE_DIR, relative);
}

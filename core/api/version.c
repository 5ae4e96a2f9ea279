#include "delbench.h"

#include "build_info.h"

const char *delbench_version(void) {
    return BUILD_VERSION;
}

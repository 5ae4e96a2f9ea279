#include "io/write.h"

void write_dot(Text *out, const Instance *instance) {
    (void)out, (void)instance;
    fail(DELBENCH_INTERNAL_ERROR, "DOT output is not implemented");
}

#include "cli/commands.h"

static ExitStatus run(const Args *args) {
    (void)args;
    fail(DELBENCH_INTERNAL_ERROR, "compare is not implemented");
}

const Command compare_command = {
    "compare", "not implemented", {.usage = "", .description = ""}, run};

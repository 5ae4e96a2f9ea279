#include "cli/commands.h"

static ExitStatus run(const Args *args) {
    (void)args;
    fail(DELBENCH_INTERNAL_ERROR, "merge is not implemented");
}

const Command merge_command = {"merge", "not implemented", {.usage = "", .description = ""}, run};

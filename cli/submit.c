#include "cli/commands.h"

static ExitStatus run(const Args *args) {
    (void)args;
    fail(DELBENCH_INTERNAL_ERROR, "submit is not implemented");
}

const Command submit_command = {"submit", "not implemented", {.usage = "", .description = ""}, run};

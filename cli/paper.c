#include "cli/commands.h"

static ExitStatus run(const Args *args) {
    (void)args;
    fail(DELBENCH_INTERNAL_ERROR, "paper is not implemented");
}

const Command paper_command = {"paper", "not implemented", {.usage = "", .description = ""}, run};

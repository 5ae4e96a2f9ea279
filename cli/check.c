#include "cli/commands.h"

static ExitStatus run(const Args *args) {
    (void)args;
    fail(DELBENCH_INTERNAL_ERROR, "check is not implemented");
}

const Command check_command = {"check", "not implemented", {.usage = "", .description = ""}, run};

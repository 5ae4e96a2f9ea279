#include "cli/commands.h"

static ExitStatus run(const Args *args) {
    (void)args;
    fail(DELBENCH_INTERNAL_ERROR, "gen is not implemented");
}

const Command gen_command = {"gen", "not implemented", {.usage = "", .description = ""}, run};

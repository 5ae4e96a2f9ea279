#include "cli/commands.h"

static ExitStatus run(const Args *args) {
    (void)args;
    fail(DELBENCH_INTERNAL_ERROR, "run is not implemented");
}

const Command run_command = {"run", "not implemented", {.usage = "", .description = ""}, run};

#include "cli/commands.h"

static ExitStatus run(const Args *args) {
    (void)args;
    fail(DELBENCH_INTERNAL_ERROR, "translate is not implemented");
}

const Command translate_command = {
    "translate", "not implemented", {.usage = "", .description = ""}, run};

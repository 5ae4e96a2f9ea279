#include "cli/commands.h"

static ExitStatus run(const Args *args) {
    (void)args;
    fail(DELBENCH_INTERNAL_ERROR, "convert is not implemented");
}

const Command convert_command = {
    "convert", "not implemented", {.usage = "", .description = ""}, run};

#include "cli/commands.h"

static ExitStatus run(const Args *args) {
    (void)args;
    fail(DELBENCH_INTERNAL_ERROR, "report is not implemented");
}

const Command report_command = {"report", "not implemented", {.usage = "", .description = ""}, run};

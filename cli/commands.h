// The subcommands. Each runs inside a guard: a failure is printed and becomes the exit status.
#ifndef DELBENCH_COMMANDS_H
#define DELBENCH_COMMANDS_H

#include "cli/args.h"

typedef enum { EXIT_ANSWERED = 0, EXIT_DIFFERS = 1, EXIT_BAD_INPUT = 2, EXIT_LIMIT = 3 } ExitStatus;

typedef struct {
    const char *name;
    const char *summary; // one line, for `delbench --help`
    Syntax syntax;
    ExitStatus (*run)(const Args *args);
} Command;

ExitStatus exit_status_of(DelbenchStatus status);

#endif

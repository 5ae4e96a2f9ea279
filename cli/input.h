// Loading the instance that a subcommand works on.
#ifndef DELBENCH_CLI_INPUT_H
#define DELBENCH_CLI_INPUT_H

#include "logic/instance.h"

// Prints the reader's warnings, and frees the instance when the guard ends.
const Instance *load_input(const char *path);
// The same under `limits`, but returns NULL on failure.
const Instance *try_load_input(const char *path, const Limits *limits, DelbenchError *error);

#endif

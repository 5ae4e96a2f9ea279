// One entry of a suite's "engines": a built-in engine with its settings, or an outside tool.
#ifndef DELBENCH_CONTENDER_H
#define DELBENCH_CONTENDER_H

#include "experiments/tools/tool.h"

typedef struct {
    const char *label;
    const Tool *tool; // NULL for a built-in engine
    Words command;    // with {file}, {timeout} and {memory} still to fill in
    const char *folder;

    // Filled in by contender_identify().
    const char *program;    // absolute; NULL if it is not installed
    const char *version;    // of a tool that can tell
    const char *digest;     // of its declaration and of the files below
    Words files;            // delbench, the tool, and each file that its command names
    const char *stamp;      // their sizes and times
    double startup_seconds; // 0 if unknown
} Contender;

Contender contender_read(const JsonNode *node, const char *folder);
// `build` is the digest of this executable.
void contender_identify(Contender *contender, const char *build);
// Fails if one of its files has changed since, as a row measured now would get the wrong key.
void contender_expect_unchanged(const Contender *contender);

#endif

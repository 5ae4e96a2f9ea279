// An outside tool: how to call it, what it reads and how to read its answers.
#ifndef DELBENCH_TOOL_H
#define DELBENCH_TOOL_H

#include "experiments/system/process.h"
#include "experiments/system/words.h"
#include "experiments/tools/reply.h"
#include "logic/instance.h"

#include <regex.h>

typedef enum { INPUT_JSON, INPUT_SMCDEL, INPUT_QDIMACS, INPUT_ORIGINAL } ToolInput;

// What a line of its output can be.
typedef enum { LINE_TRUE, LINE_FALSE, LINE_COUNT, LINE_LIST, LINE_STATE, LINE_KINDS } LineKind;

typedef struct {
    Words command, version_command;
    Words environment; // "NAME=value"
    ToolInput input;
    const regex_t *patterns[LINE_KINDS]; // NULL where not declared
    bool answers_by_exit;
    int true_exit, false_exit;
    const char *declaration; // all of the above, as canonical text
} Tool;

// These two return what lasts as long as the innermost guard.
Words shipped_tool_names(void);
// The shipped declaration of that name with the keys of `node` on top. One may be NULL.
const Tool *tool_read(const char *shipped, const JsonNode *node);

typedef struct {
    Text text;  // empty for INPUT_ORIGINAL
    Names vars; // what it calls the instance's variables, in their order
} Conversion;

// Fails as bad input, saying why, if the tool cannot be asked this. Call it inside guard_run().
Conversion tool_convert(Pool *pool, const Tool *tool, const Instance *instance);
const char *tool_input_suffix(const Tool *tool);

// What a run that exited has answered. Fails as bad input if that cannot be told.
Reply tool_reply(Pool *pool, const Tool *tool, const Instance *instance, const Names *vars,
                 const ProcessResult *run);

#endif

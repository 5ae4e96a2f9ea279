// What the files of the JSON instance reader share.
#ifndef DELBENCH_READ_JSON_H
#define DELBENCH_READ_JSON_H

#include "io/parser.h"

// A string, or an integer standing for its digits. `wanted` completes "expected …".
const char *json_name(const JsonNode *node, const char *wanted);
// A list of names from `names`, none twice.
const IndexSet *json_name_set(Pool *pool, const JsonNode *list, const Names *names);
const Formula *json_formula(Reader *reader, Context context, const JsonNode *node);
void read_json_queries(Instance *instance, Reader *reader, const JsonNode *list);

#endif

#include "engines/engine.h"

static void *prepare(Job *job) {
    (void)job;
    fail(DELBENCH_INTERNAL_ERROR, "mental is not implemented");
}

const Engine mental_engine = {.name = "mental", .summary = "not implemented", .prepare = prepare};

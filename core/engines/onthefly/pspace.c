#include "engines/engine.h"

static void *prepare(Job *job) {
    (void)job;
    fail(DELBENCH_INTERNAL_ERROR, "pspace is not implemented");
}

const Engine pspace_engine = {.name = "pspace", .summary = "not implemented", .prepare = prepare};

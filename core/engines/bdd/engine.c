#include "engines/engine.h"

static void *prepare(Job *job) {
    (void)job;
    fail(DELBENCH_INTERNAL_ERROR, "bdd is not implemented");
}

const Engine bdd_engine = {.name = "bdd", .summary = "not implemented", .prepare = prepare};

#include "engines/engine.h"

static void *prepare(Job *job) {
    (void)job;
    fail(DELBENCH_INTERNAL_ERROR, "kripke is not implemented");
}

const Engine kripke_engine = {.name = "kripke", .summary = "not implemented", .prepare = prepare};

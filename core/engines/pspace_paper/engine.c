#include "engines/engine.h"

static void *prepare(Job *job) {
    (void)job;
    fail(DELBENCH_INTERNAL_ERROR, "pspace-paper is not implemented");
}

const Engine pspace_paper_engine = {
    .name = "pspace-paper", .summary = "not implemented", .prepare = prepare};

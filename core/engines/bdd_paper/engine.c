#include "engines/engine.h"

static void *prepare(Job *job) {
    (void)job;
    fail(DELBENCH_INTERNAL_ERROR, "bdd-paper is not implemented");
}

const Engine bdd_paper_engine = {
    .name = "bdd-paper", .summary = "not implemented", .prepare = prepare};

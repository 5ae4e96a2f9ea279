// Polynomial space: each agent stays as it is given, and the cache has a fixed size.
#include "engines/onthefly/checker.h"

static const Setting settings[CHECKER_SETTING_COUNT] = CHECKER_SETTINGS(1 << 18);

static void *prepare(Job *job) {
    return checker_new(job, true);
}

const Engine pspace_engine = {.name = "pspace",
                              .summary = "a pruned search in polynomial space, with a fixed cache",
                              .settings = settings,
                              .setting_count = COUNT_OF(settings),
                              .prepare = prepare,
                              .answer = checker_answer,
                              .report = checker_report};

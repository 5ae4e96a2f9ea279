// One engine on one instance. What is timed is always the whole process on a prepared file.
#ifndef DELBENCH_MEASURE_H
#define DELBENCH_MEASURE_H

#include "experiments/runner/row.h"
#include "experiments/runner/suite.h"

typedef struct {
    const Contender *contender;
    const char *path;    // the instance; absolute
    const char *label;   // what messages call it
    const char *scratch; // an absolute folder that no other measurement is using
    RunLimits limits;
    Limits preparation;
    Repetitions repetitions;
} Measurement;

// Adds the status, the answer and the figures to `row`. Whatever the engine does, that is a result.
void measure_row(Pool *pool, const Measurement *measurement, Row *row);
// The engine's time on a trivial instance, or 0 if it fails on it.
double measure_startup(const Contender *contender, uint64_t most_runs, const char *scratch);

#endif

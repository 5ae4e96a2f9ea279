// Repeated timing, by hyperfine.
#ifndef DELBENCH_TIMING_H
#define DELBENCH_TIMING_H

#include "experiments/runner/suite.h"

typedef struct {
    const char *problem; // NULL if it went well
    ProcessEnd end;      // with a problem: which limit was reached, if any
    size_t runs;
    double median, stddev, min, max;
    double cpu; // the mean of user and system time together
} Timing;

// Fails, saying what to install, unless there is one that is new enough.
const char *hyperfine_version(Pool *pool);

// Repeats a process that has had its `first` run. Each repetition must exit as that one did.
Timing time_repeatedly(Pool *pool, const Process *process, const ProcessResult *first,
                       Repetitions repetitions, const char *scratch);

#endif

// Reading what `delbench check --json` printed.
#ifndef DELBENCH_CHECK_OUTPUT_H
#define DELBENCH_CHECK_OUTPUT_H

#include "experiments/runner/row.h"
#include "experiments/system/process.h"
#include "experiments/tools/reply.h"

// Also puts the counters in `row`, and the status if the engine stopped at a limit. Fails as bad
// input if the run, which exited, gave no result.
Reply check_reply(Pool *pool, const ProcessResult *run, Row *row);

#endif

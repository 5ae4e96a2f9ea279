#include "tests/fuzz/fuzz.h"

#include "experiments/report/results.h"

#include <math.h>

void fuzz_one(Input input) {
    const Results results = results_read(guard_pool(), fuzz_file(input));
    for (size_t i = 0; i < results.row_count; i++) {
        const ResultRow *row = &results.rows[i];
        if (results_row(&results.instances[row->instance], row->engine) != row)
            fuzz_finding("a row is not found under its instance and engine", results.path);
        if (row->outcome == OUTCOME_SOLVED && !(isfinite(row->seconds) && row->seconds >= 0))
            fuzz_finding("a solved row has no time", results.path);
    }
}

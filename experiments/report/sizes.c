#include "experiments/report/sizes.h"

#include "experiments/report/order.h"

#include <math.h>

SizeSummary summarise_size(Pool *pool, const ResultInstance *seeds, size_t count, uint32_t engine,
                           Measure measure) {
    SizeSummary summary = {.median = NAN, .low = NAN, .high = NAN};
    double *values = POOL_ARRAY(pool, double, count);
    size_t known = 0, solved = 0;
    const ResultRow *measured = NULL;
    for (size_t i = 0; i < count; i++) {
        const ResultRow *row = results_entry(&seeds[i], engine);
        if (!row)
            continue;
        const double value = measure == MEASURE_TIME ? row->seconds : row->megabytes;
        summary.outcomes[row->outcome]++;
        if (row->outcome != OUTCOME_SOLVED) {
            values[known++] = INFINITY;
        } else if (value > 0) {
            values[known++] = value;
            measured = row;
            solved++;
        }
    }
    if (measured) {
        sort_numbers(values, known);
        summary.median = (values[(known - 1) / 2] + values[known / 2]) / 2;
        summary.low = values[0];
        summary.high = values[solved - 1];
        summary.is_partial = solved < known;
    }
    if (measured && known == 1 && measure == MEASURE_TIME) {
        summary.low = fmin(summary.low, measured->fastest > 0 ? measured->fastest : NAN);
        summary.high = fmax(summary.high, measured->slowest);
    }
    pool_release(values);
    return summary;
}

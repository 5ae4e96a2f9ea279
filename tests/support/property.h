// Seeded property tests. DELBENCH_SEED sets the first seed, and DELBENCH_CASES the number of
// cases of each property.
#ifndef DELBENCH_TESTS_PROPERTY_H
#define DELBENCH_TESTS_PROPERTY_H

#include <stdbool.h>
#include <stdint.h>

// A case prints what went wrong before it returns CASE_FAILED.
typedef enum { CASE_PASSED, CASE_TOO_SLOW, CASE_FAILED } CaseResult;

// Fails the test, naming the seeds, if a case fails or more than a quarter are too slow.
void check_property(CaseResult (*run_case)(uint64_t seed), uint64_t standard_cases);

static inline CaseResult worse(CaseResult first, CaseResult second) {
    return first > second ? first : second;
}

#endif

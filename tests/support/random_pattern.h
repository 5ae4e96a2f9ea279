// Random formulas with the long, regular shapes of real instances.
#ifndef DELBENCH_TESTS_RANDOM_PATTERN_H
#define DELBENCH_TESTS_RANDOM_PATTERN_H

#include "tests/support/random_formula.h"

// Clauses, cubes or counting constraints.
void add_law_pattern(Writer *writer);
// Junctions over many agents, clauses under nested knowledge, or rounds of announcements.
void add_query_pattern(Writer *writer);

#endif

// Seeded random relations and programs, and what a program means by the paper's definition.
#ifndef DELBENCH_PAPER_RANDOM_RELATION_H
#define DELBENCH_PAPER_RANDOM_RELATION_H

#include "experiments/paper/workbench.h"
#include "util/random.h"

// From sparse to dense, and with variables skipped. The caller releases it.
BDD random_relation(Random *random, uint32_t n);
// Uses every form of program. Needs at least one variable.
const Program *random_program(Random *random, Store *store, uint32_t n, uint32_t depth);

enum { MOST_EXPLICIT_VARIABLES = 5 };

// Whether the program relates the same valuations as the BDD. Follows the definition of programs
// valuation by valuation, with no BDD operation, and writes shared parts out.
bool program_means(const Workbench *bench, const Program *program, BDD relation);

#endif

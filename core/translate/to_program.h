// Relations as mental programs. The programs are DAGs: their length may be exponential in the
// memory they take, so whoever walks one should memoise on the ids.
#ifndef DELBENCH_TO_PROGRAM_H
#define DELBENCH_TO_PROGRAM_H

#include "logic/instance.h"
#include "translate/layout.h"

// These two take a referenced relation over the slots below `var_count`, and build in `store`.
// The paper's tau as printed. It uses only binary `;` and `cup`, `p <- Top`, `p <- Bot` and tests
// of a literal or a constant. Each part is made once for a BDD node and a variable.
const Program *tau_program(Store *store, BDD relation, uint32_t var_count);
// The halving construction, of quasi-polynomial length.
const Program *halving_program(Store *store, BDD relation, uint32_t var_count);

// An agent over `var_count` variables (V, or an event's V+) as a program: its own, change() of
// what it does not observe, or tau of its relation. Opens and closes the BDD manager itself, so
// none may be open. `store` is the access's store or a child of it.
const Program *access_program(Store *store, const Access *access, uint32_t var_count);

// The test that `var` has this value, and the assignment of this value.
const Program *literal_test(Store *store, uint32_t var, bool value);
const Program *literal_assign(Store *store, uint32_t var, bool value);
// SEQUENCE, UNION or INTERSECTION of two programs.
const Program *program_pair(Store *store, ProgramKind kind, const Program *first,
                            const Program *second);

#endif

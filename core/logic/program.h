// Mental programs: immutable nodes, shared wherever their builder reuses one.
#ifndef DELBENCH_PROGRAM_H
#define DELBENCH_PROGRAM_H

#include "logic/formula.h"

typedef enum {
    PROGRAM_ASSIGN, // var <- formula
    PROGRAM_TEST,   // ?formula
    PROGRAM_CHANGE, // change(vars)
    PROGRAM_INVERSE,
    PROGRAM_SEQUENCE, // these three take two or more parts
    PROGRAM_UNION,
    PROGRAM_INTERSECTION,
} ProgramKind;

typedef struct Program {
    ProgramKind kind;
    uint32_t id; // dense from 0; greater than the ids of its parts
    uint32_t arity;
    uint32_t var;
    const Formula *formula; // Boolean, over FORMULA_VAR
    const IndexSet *vars;
    const struct Program *parts[];
} Program;

const Program *program_assign(Store *store, uint32_t var, const Formula *value);
const Program *program_test(Store *store, const Formula *condition);
const Program *program_change(Store *store, const IndexSet *vars);
const Program *program_inverse(Store *store, const Program *part);
// SEQUENCE, UNION or INTERSECTION. One part gives that part; an empty sequence is ?Top and an
// empty union ?Bot.
const Program *program_join(Store *store, ProgramKind kind, const Program *const *parts,
                            size_t count);

#endif

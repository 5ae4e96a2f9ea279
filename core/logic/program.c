#include "logic/program.h"

#include <string.h>

static Program *new_program(Store *store, ProgramKind kind, const Program *const *parts,
                            size_t count) {
    Program *program = pool_bump(store->pool, sizeof(Program) + count * sizeof *parts);
    *program = (Program){.kind = kind, .id = store->program_count++, .arity = (uint32_t)count};
    if (count)
        memcpy(program->parts, parts, count * sizeof *parts);
    return program;
}

const Program *program_assign(Store *store, uint32_t var, const Formula *value) {
    Program *program = new_program(store, PROGRAM_ASSIGN, NULL, 0);
    program->var = var;
    program->formula = value;
    return program;
}

const Program *program_test(Store *store, const Formula *condition) {
    Program *program = new_program(store, PROGRAM_TEST, NULL, 0);
    program->formula = condition;
    return program;
}

const Program *program_change(Store *store, const IndexSet *vars) {
    Program *program = new_program(store, PROGRAM_CHANGE, NULL, 0);
    program->vars = vars;
    return program;
}

const Program *program_inverse(Store *store, const Program *part) {
    return new_program(store, PROGRAM_INVERSE, &part, 1);
}

const Program *program_join(Store *store, ProgramKind kind, const Program *const *parts,
                            size_t count) {
    if (count == 0)
        return program_test(store, formula_constant(store, kind == PROGRAM_SEQUENCE));
    return count == 1 ? parts[0] : new_program(store, kind, parts, count);
}

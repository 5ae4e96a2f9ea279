#include "translate/to_program.h"

#include "translate/to_bdd.h"

const Program *literal_test(Store *store, uint32_t var, bool value) {
    const Formula *atom = formula_variable(store, FORMULA_VAR, var);
    return program_test(store, value ? atom : formula_not(store, atom));
}

const Program *literal_assign(Store *store, uint32_t var, bool value) {
    return program_assign(store, var, formula_constant(store, value));
}

const Program *program_pair(Store *store, ProgramKind kind, const Program *first,
                            const Program *second) {
    return program_join(store, kind, (const Program *[]){first, second}, 2);
}

static const Program *change_unobserved(Store *store, const IndexSet *observes,
                                        uint32_t var_count) {
    uint32_t *hidden = POOL_ARRAY(store->pool, uint32_t, var_count);
    size_t count = 0;
    for (uint32_t var = 0; var < var_count; var++)
        if (!index_set_has(observes, var))
            hidden[count++] = var;
    const Program *program = count
                                 ? program_change(store, index_set_new(store->pool, hidden, count))
                                 : program_test(store, formula_constant(store, true));
    pool_release(hidden);
    return program;
}

typedef struct {
    Store *store;
    const Formula *relation;
    uint32_t var_count;
    const Program *program;
} Conversion;

static void convert_relation(void *data) {
    Conversion *conversion = data;
    buddy_open(layout_config(conversion->var_count));
    Translator *translator = translator_new(guard_pool(), 0, conversion->var_count);
    conversion->program =
        tau_program(conversion->store, translate_boolean(translator, conversion->relation),
                    conversion->var_count);
}

const Program *access_program(Store *store, const Access *access, uint32_t var_count) {
    if (access->kind == ACCESS_PROGRAM)
        return access->program;
    if (access->kind == ACCESS_OBSERVES)
        return change_unobserved(store, access->observes, var_count);
    Conversion conversion = {store, access->relation, var_count, NULL};
    DelbenchError error;
    if (guard_try(convert_relation, &conversion, &error) != DELBENCH_OK)
        fail_with(&error);
    return conversion.program;
}

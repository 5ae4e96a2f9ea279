#include "translate/to_program.h"

#include "util/map.h"

// What every part for one variable shares. Indexed by the value.
typedef struct {
    const Program *test[2], *assign[2], *either;
} Steps;

typedef struct {
    Store *store;
    Pool *pool;
    uint32_t var_count;
    Steps *steps;
    Map known;                        // (node, variable) to an index in `programs`
    VECTOR(const Program *) programs; // ?Bot and ?Top come first
} Tau;

static const Program *translate(Tau *tau, BDD node, uint32_t var);

// (first[0] ; tau(low)) cup (first[1] ; tau(high))
static const Program *branch(Tau *tau, const Program *const first[2], BDD node, uint32_t next) {
    const Program *low =
        program_pair(tau->store, PROGRAM_SEQUENCE, first[0], translate(tau, bdd_low(node), next));
    const Program *high =
        program_pair(tau->store, PROGRAM_SEQUENCE, first[1], translate(tau, bdd_high(node), next));
    return program_pair(tau->store, PROGRAM_UNION, low, high);
}

// The paper's list of variables is those from `var` on.
static const Program *translate(Tau *tau, BDD node, uint32_t var) {
    if (node == BDD_FALSE || var == tau->var_count)
        return tau->programs.items[node != BDD_FALSE];
    uint32_t index = 0;
    if (map_get(&tau->known, map_pair((uint32_t)node, var), &index))
        return tau->programs.items[index];
    guard_poll();
    const Steps *steps = &tau->steps[var];
    const Program *program = NULL;
    if (buddy_top(node) == slot_var(var, COPY_PLAIN))
        program = branch(tau, steps->test, node, var);
    else if (buddy_top(node) == slot_var(var, COPY_PRIMED))
        program = branch(tau, steps->assign, node, var + 1);
    else
        program = program_pair(tau->store, PROGRAM_SEQUENCE, steps->either,
                               translate(tau, node, var + 1));
    map_put(&tau->known, map_pair((uint32_t)node, var), (uint32_t)tau->programs.count);
    VECTOR_PUSH(tau->pool, tau->programs, program);
    return program;
}

const Program *tau_program(Store *store, BDD relation, uint32_t var_count) {
    Pool *pool = pool_child(store->pool);
    Tau tau = {.store = store, .pool = pool, .var_count = var_count, .known = {.pool = pool}};
    tau.steps = POOL_ARRAY(pool, Steps, var_count);
    for (int value = 0; value < 2; value++)
        VECTOR_PUSH(pool, tau.programs, program_test(store, formula_constant(store, value)));
    for (uint32_t var = 0; var < var_count; var++) {
        Steps *steps = &tau.steps[var];
        for (int value = 0; value < 2; value++) {
            steps->test[value] = literal_test(store, var, value);
            steps->assign[value] = literal_assign(store, var, value);
        }
        steps->either = program_join(store, PROGRAM_UNION, steps->assign, 2);
    }
    const Program *program = translate(&tau, relation, 0);
    pool_free(pool);
    return program;
}

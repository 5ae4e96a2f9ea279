// Algorithm 1: public announcement logic on a knowledge structure. Names follow the paper.
#include "engines/pspace_paper/algorithms.h"

// The list L, from its last formula backwards. `[?! psi]` may announce that psi is false.
typedef struct List {
    const struct List *before;
    const Formula *psi;
    bool value;
} List;

typedef struct {
    Machine *machine;
    const List *list;
    const uint64_t *s;
} Where;

static bool check(const void *where, const Formula *phi);

// Did t survive the announcements in L? As printed, a failure does not end the loop.
static bool still_exists(Machine *machine, const List *list, const uint64_t *t) {
    bool exists = true;
    for (; list; list = list->before)
        if (check(&(Where){machine, list->before, t}, list->psi) != list->value)
            exists = false;
    return exists;
}

static bool knows(const Where *at, const Formula *phi, bool value) {
    Machine *machine = at->machine;
    const Instance *instance = machine->instance;
    const uint32_t count = instance->vars.count;
    const Access *agent = &instance->agents[phi->set->items[0]];
    uint64_t *t = bits_new(machine->pool, count);
    bool refuted;
    do
        refuted = is_state(machine, t) && related(machine, agent, count, at->s, t) &&
                  still_exists(machine, at->list, t) &&
                  check(&(Where){machine, at->list, t}, phi->args[0]) != value;
    while (!refuted && next_subset(t, count));
    pool_release(t);
    return !refuted;
}

static bool check_case(const Where *at, const Formula *phi) {
    switch (phi->kind) {
    case FORMULA_VAR:
        return bits_get(at->s, phi->var);
    case FORMULA_FORALL:
    case FORMULA_EXISTS:
        return evaluator_holds(at->machine->evaluator, phi, (Valuation){.vars = at->s});
    case FORMULA_KNOWS:
        return knows(at, phi, true) || (phi->whether && knows(at, phi, false));
    case FORMULA_ANNOUNCE: {
        const List longer = {at->list, phi->args[0], check(at, phi->args[0])};
        if (longer.value || phi->whether)
            return check(&(Where){at->machine, &longer, at->s}, phi->args[1]);
        return true;
    }
    default:
        return check_connective(phi, check, at);
    }
}

static bool check(const void *where, const Formula *phi) {
    const Where *at = where;
    machine_enter(at->machine);
    return machine_leave(at->machine, check_case(at, phi));
}

bool check_pal(Machine *machine, const uint64_t *s, const Formula *phi) {
    return check(&(Where){machine, NULL, s}, phi);
}

#include "buddy/operations.h"

#include "buddy/kernel.h"

typedef enum {
    NOT,
    APPLY,
    ITE,
    EXISTS,
    FORALL,
    AND_EXISTS,
    RESTRICT,
    RENAME,
    SUBSTITUTE
} Operation;

static BDD call(Operation operation, BDD a, BDD b, int c, bddPair *pair) {
    switch (operation) {
    case NOT:
        return bdd_not(a);
    case APPLY:
        return bdd_apply(a, b, c);
    case ITE:
        return bdd_ite(a, b, c);
    case EXISTS:
        return bdd_exist(a, b);
    case FORALL:
        return bdd_forall(a, b);
    case AND_EXISTS:
        return bdd_appex(a, b, bddop_and, c);
    case RESTRICT:
        return bdd_restrict(a, b);
    case RENAME:
        return bdd_replace(a, pair);
    default:
        return bdd_veccompose(a, pair);
    }
}

static BDD run(Operation operation, BDD a, BDD b, int c, bddPair *pair) {
    jmp_buf restart;
    guard_poll();
    (void)setjmp(restart);
    buddy_restart_at(&restart);
    const BDD result = call(operation, a, b, c, pair);
    buddy_restart_at(NULL);
    return bdd_addref(result);
}

BDD dd_not(BDD operand) {
    return run(NOT, operand, 0, 0, NULL);
}

BDD dd_apply(int operation, BDD left, BDD right) {
    // BuDDy's cache does not know that these commute.
    const bool swap = left > right && (operation == bddop_and || operation == bddop_or);
    return run(APPLY, swap ? right : left, swap ? left : right, operation, NULL);
}

BDD dd_ite(BDD condition, BDD then, BDD otherwise) {
    return run(ITE, condition, then, otherwise, NULL);
}

BDD dd_exists(BDD cube, BDD body) {
    return run(EXISTS, body, cube, 0, NULL);
}

BDD dd_forall(BDD cube, BDD body) {
    return run(FORALL, body, cube, 0, NULL);
}

BDD dd_and_exists(BDD cube, BDD left, BDD right) {
    return run(AND_EXISTS, left, right, cube, NULL);
}

BDD dd_restrict(BDD body, BDD literals) {
    return run(RESTRICT, body, literals, 0, NULL);
}

BDD dd_rename(BDD body, bddPair *renaming) {
    return run(RENAME, body, 0, 0, renaming);
}

BDD dd_substitute(BDD body, bddPair *substitution) {
    return run(SUBSTITUTE, body, 0, 0, substitution);
}

BDD dd_negate(BDD operand) {
    const BDD result = dd_not(operand);
    bdd_delref(operand);
    return result;
}

BDD dd_merge(int operation, BDD left, BDD right) {
    const BDD result = dd_apply(operation, left, right);
    bdd_delref(left);
    bdd_delref(right);
    return result;
}

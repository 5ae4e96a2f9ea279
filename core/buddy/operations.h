// BuDDy's operations with references handled: arguments must be referenced and stay so, and
// each result comes referenced. Only these adapt the caches to the work; see sizing.c.
#ifndef DELBENCH_BUDDY_OPERATIONS_H
#define DELBENCH_BUDDY_OPERATIONS_H

#include "buddy/buddy.h"

BDD dd_not(BDD operand);
// `operation` is one of BuDDy's bddop_ constants.
BDD dd_apply(int operation, BDD left, BDD right);
BDD dd_ite(BDD condition, BDD then, BDD otherwise);
// A set of variables is the conjunction of them, a cube.
BDD dd_exists(BDD cube, BDD body);
BDD dd_forall(BDD cube, BDD body);
BDD dd_and_exists(BDD cube, BDD left, BDD right);
BDD dd_restrict(BDD body, BDD literals);
BDD dd_rename(BDD body, bddPair *renaming);
BDD dd_substitute(BDD body, bddPair *substitution);

// Some of the valuations that satisfy both, and false only if there is none. One path is enough.
BDD dd_common_path(BDD left, BDD right);

// These release their arguments.
BDD dd_negate(BDD operand);
BDD dd_merge(int operation, BDD left, BDD right);

// Takes over the reference to `value`, and releases what `*slot` held.
static inline void dd_assign(BDD *slot, BDD value) {
    bdd_delref(*slot);
    *slot = value;
}

#endif

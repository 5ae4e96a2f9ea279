// What the bdd engine works out from the syntax, before it builds any BDD.
#ifndef DELBENCH_BDD_PLAN_H
#define DELBENCH_BDD_PLAN_H

#include "logic/instance.h"
#include "util/map.h"

// A sequence of updates that each add variables: events, and announcements that are to a group
// or of whether. Every variable of every frame has a slot; the root frame's are V.
typedef struct Frame {
    uint32_t id;
    const struct Frame *parent;
    const Formula *update;       // one of the nodes that lead here from the parent
    const struct Frame *binding; // whose variables the event variables in `update` are
    uint32_t first_slot, slot_count;
} Frame;

typedef struct {
    bool seen;
    bool reused; // may be asked for twice in one structure, so worth caching
    // Under its negations and quantifiers stands a Boolean junction, and so the formula (1) or
    // its negation (-1) is a conjunction with quantifiers in front. Otherwise 0.
    int8_t conjunctive;
    bool asked; // is, or is part of, the Boolean argument of a knowledge operator
} Facts;

typedef struct {
    const Instance *instance;
    Pool *pool;
    Facts *facts;     // by formula id
    bool *asked_vars; // the variables of V in formulas that are `asked`
    VECTOR(Frame *) frames;
    Map frame_ids;
    uint32_t slot_count;
    int stride;      // BDD variables a slot: p; then a copy if programs need one; then p' if needed
    size_t operands; // in all formulas: the size of the input
} Plan;

Plan *plan_instance(Pool *pool, const Instance *instance);

// Public announcements that something holds only shrink the law, and stay in their frame.
static inline bool adds_variables(const Formula *update) {
    return update->kind == FORMULA_EVENT || update->whether || update->set;
}

const Frame *plan_child(const Plan *plan, const Frame *parent, const Formula *update);

#endif

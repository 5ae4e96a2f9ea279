// The paper's two polynomial-space algorithms, untuned.
#ifndef DELBENCH_ALGORITHMS_H
#define DELBENCH_ALGORITHMS_H

#include "logic/evaluate.h"
#include "logic/instance.h"
#include "util/bits.h"

typedef struct {
    const Instance *instance;
    Pool *pool;
    Evaluator *evaluator; // for laws and relations
    uint64_t states_visited, depth, max_depth;
} Machine;

// Algorithm 1, with L empty: public announcements, on agents that observe variables.
bool check_pal(Machine *machine, const uint64_t *s, const Formula *phi);
// Algorithm 2, with L empty: everything.
bool check_del(Machine *machine, const uint64_t *s, const Formula *phi);

// What both leave to the reader.

// Around each call of an algorithm, to measure its depth.
void machine_enter(Machine *machine);
bool machine_leave(Machine *machine, bool result);
// Steps through the subsets of `count` variables. Returns false on coming back to the empty one.
bool next_subset(uint64_t *set, size_t count);
bool is_state(Machine *machine, const uint64_t *t);
// Whether the agent, over `count` variables, considers t possible at s.
bool related(Machine *machine, const Access *access, uint32_t count, const uint64_t *s,
             const uint64_t *t);
// The cases for Top, Bot and the connectives, given the recursive call.
bool check_connective(const Formula *phi, bool (*check)(const void *where, const Formula *part),
                      const void *where);

#endif

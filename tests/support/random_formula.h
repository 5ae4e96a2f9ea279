// Random formulas and programs as text, fully bracketed.
#ifndef DELBENCH_TESTS_RANDOM_FORMULA_H
#define DELBENCH_TESTS_RANDOM_FORMULA_H

#include "util/random.h"
#include "util/text.h"

enum { MOST_NAMED = 4 };

// How deeply knowledge and updates nest, through defines and event laws. The explicit engines
// take time exponential in both.
typedef struct {
    uint32_t knowledge, updates;
} Depth;

// A define `d0`, `d1`, … or an event `e0`, `e1`, … with the variables `q0`, `q1`, …
typedef struct {
    Depth depth;
    uint32_t var_count;
} Named;

typedef struct {
    Text *out;
    Random random;
    const char *prefix;   // variables are this and a number from 1; agents are `a0`, `a1`, …
    uint32_t var_count;   // 0 in an event's agent, which has only event variables
    uint32_t event_vars;  // in scope just now
    uint32_t agent_count; // at least 1
    bool primes;          // in a relation
    Named defines[MOST_NAMED], events[MOST_NAMED];
    uint32_t define_count, event_count;
} Writer;

static inline uint32_t roll(Writer *writer, uint32_t sides) {
    return random_below(&writer->random, sides);
}

void add_literal(Writer *writer);
// With about `size` operators and at most that depth; `(Depth){0}` gives a Boolean formula.
void add_formula(Writer *writer, uint32_t size, Depth depth);
void add_program(Writer *writer, uint32_t size);

#endif

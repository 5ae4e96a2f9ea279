// A model checking task: a structure, its events and the queries. Readers check everything
// stated here, so engines may rely on it.
#ifndef DELBENCH_INSTANCE_H
#define DELBENCH_INSTANCE_H

#include "logic/program.h"
#include "util/names.h"

enum {
    MAX_VARIABLES = 1000000, // in V, and in one event's V+
    MAX_AGENTS = 100000,
    MAX_NESTING = 20000, // of a formula or program, through defines and the laws of events
};

typedef enum { ACCESS_OBSERVES, ACCESS_RELATION, ACCESS_PROGRAM } AccessKind;

// One agent's accessibility relation over a vocabulary: V, or an event's V+. In both cases
// its formulas use FORMULA_VAR and FORMULA_PRIMED.
typedef struct {
    AccessKind kind;
    const IndexSet *observes;
    const Formula *relation;
    const Program *program;
} Access;

typedef struct {
    uint32_t var;
    const Formula *value; // Boolean, over FORMULA_VAR and FORMULA_EVENT_VAR
} Change;

// The paper's transformer.
struct Event {
    const char *name;
    uint32_t index;
    Names vars;
    const Formula *law; // over FORMULA_VAR and FORMULA_EVENT_VAR
    uint32_t change_count;
    const Change *changes;
    const Access *agents; // one for each agent of the instance
};

// States of `words` words each, one after the other.
typedef struct {
    uint64_t *bits;
    size_t words, count, capacity;
} StateList;

typedef struct {
    bool given;
    bool truth;        // true, valid
    const char *count; // count, where: decimal, without leading zeros
    StateList states;  // where: sorted
} Expectation;

typedef struct {
    DelbenchAsk ask;
    const Formula *formula;
    const uint64_t *state; // for `true`; satisfies the law
    Expectation expect;
    const char *text; // how the formula was written, abridged
} Query;

typedef struct DelbenchInstance {
    Pool *pool;
    Store *store;
    const char *label;    // the file it came from
    const char *metadata; // a JSON object with name, family, parameters and description; or NULL
    Names vars;
    const Formula *law;    // Boolean
    const Formula *bottom; // Bot, which is in every store
    Names agent_names;
    Access *agents;
    Names define_names;
    const Formula **defines; // already in place wherever they are used
    Names event_names;
    Event *events;
    VECTOR(Query) queries;
    VECTOR(const char *) warnings;
} Instance;

// An empty instance that lives in `pool`.
Instance *instance_new(Pool *pool, const char *label);
void instance_warn(Instance *instance, const char *format, ...)
    __attribute__((format(printf, 2, 3)));
const char *ask_name(DelbenchAsk ask);

StateList state_list_new(size_t var_count);
// Appends the empty state and returns it.
uint64_t *state_list_add(StateList *list, Pool *pool);
// Sorts by the variables in declared order, false before true.
void state_list_sort(StateList *list);

static inline const uint64_t *state_list_at(const StateList *list, size_t index) {
    return list->bits + index * list->words;
}

#endif

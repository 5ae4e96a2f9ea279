// Mental programs compiled for running: no inverses, and only constants are assigned.
// Internal to this folder.
#ifndef DELBENCH_STEPS_H
#define DELBENCH_STEPS_H

#include "logic/search/searcher.h"

typedef enum {
    STEP_TEST, // ?test
    STEP_SET,  // var <- value
    STEP_MOVE, // along `view`, which has no program
    STEP_SEQUENCE,
    STEP_UNION,
    STEP_INTERSECTION,
} StepKind;

struct Step {
    StepKind kind;
    uint32_t arity, var;
    bool value;
    Literal test;
    const View *view;
    const Step *parts[];
};

const Step *step_compile(Searcher *searcher, Vocabulary *vocabulary, const Program *program);
const Step *step_move(Searcher *searcher, const View *view);
const Step *step_intersection(Searcher *searcher, const Step *left, const Step *right);
// As search_successors().
Lanes step_run(Searcher *searcher, const Layout *layout, const Step *program, const uint64_t *block,
               Lanes care, const Quest *quest);

// Takes over `kept`. `relation` must be lasting.
const View *view_new(Searcher *searcher, const Layout *layout, uint64_t *kept, Literal relation);
// circuit_and(), with a result that outlives the scratch stack.
Literal lasting_and(Circuit *circuit, Literal left, Literal right);

#endif

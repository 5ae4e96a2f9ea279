// Structures and how updates lead from one to the next.
#ifndef DELBENCH_BDD_STRUCTURE_H
#define DELBENCH_BDD_STRUCTURE_H

#include "engines/bdd/checker.h"

// The structure that the instance starts with.
Place root_place(Checker *checker);

// The present value of a variable, worked out on first use. It belongs to the atoms.
BDD atom_value(Checker *checker, Atoms *atoms, uint32_t var);

// An announcement or event, applied. The BDDs are referenced.
typedef struct {
    Place after;
    // Over the old variables and the new: the outcomes that the formula asks about.
    BDD outcomes;
    BDD added; // the cube of the new variables
} Step;

// At most one for each old state.
static inline bool has_one_outcome(const Formula *update) {
    return update->kind == FORMULA_ANNOUNCE || update->set || update->event->vars.count == 0;
}

Step take_step(const Place *place, const Formula *update);
void release_step(Step step);

// The intersection, in this frame, of the relations of a modality's agents. It belongs to the
// checker.
const View *modality_view(Checker *checker, const Frame *frame, const Formula *modality);
const View *frame_view(Checker *checker, const Frame *frame, uint32_t agent);

#endif

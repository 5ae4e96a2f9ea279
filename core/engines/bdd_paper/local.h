// The paper's local Boolean translation, with one clause for each clause of the definition.
#ifndef DELBENCH_BDD_PAPER_LOCAL_H
#define DELBENCH_BDD_PAPER_LOCAL_H

#include "engines/bdd_paper/structure.h"

typedef struct {
    Structures structures;
    Map known; // (structure, formula) to a referenced BDD
} Local;

// Holds at the states of `structure` where the formula is true. `local` keeps the reference.
BDD local_translation(Local *local, const Structure *structure, const Formula *formula);

#endif

// Many agents' knowledge in one pass over the law.
//
// Quantifying over an agent's hidden variables commutes with splitting the law on any variable
// above them. So a conjunction over agents is built by walking down the law once, and taking each
// agent in at the level of its first hidden variable, where the rest of the law is small.
#ifndef DELBENCH_BDD_SWEEP_H
#define DELBENCH_BDD_SWEEP_H

#include "engines/bdd/checker.h"

// Whether the formula is a small Boolean combination of S5 knowledge, with at least one modality.
bool can_sweep(const Place *place, const Formula *formula);
// The conjunction of `items`, each negated if `negated`. They are arguments of `junction`.
BDD sweep(const Place *place, const Formula *junction, FormulaList items, bool negated);

#endif

// Early quantification. A conjunction under knowledge operators or quantifiers stays a list of
// small BDDs: "for all" goes to each, and "exists" to just the ones that have its variable.
#ifndef DELBENCH_BDD_ELIMINATE_H
#define DELBENCH_BDD_ELIMINATE_H

#include "engines/bdd/checker.h"

// Whether this knowledge operator or quantifier has a conjunction to work on.
bool can_eliminate(const Place *place, const Formula *formula);
BDD translate_by_elimination(const Place *place, const Formula *formula, bool negated);

#endif

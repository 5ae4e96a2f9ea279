// Tables: a disjunction of conjunctions that each give a value to the same variables.
#ifndef DELBENCH_BDD_TABLE_H
#define DELBENCH_BDD_TABLE_H

#include "engines/bdd/checker.h"

// Builds a table, or its dual made of clauses, with no intermediate BDD. False if `junction`
// is not one.
bool translate_table(const Place *place, const Formula *junction, bool negated, BDD *result);

#endif

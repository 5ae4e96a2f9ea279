// The variable order: several candidates, of which the one with the narrowest estimate wins.
#ifndef DELBENCH_BDD_ORDER_H
#define DELBENCH_BDD_ORDER_H

#include "engines/bdd/plan.h"

// Fills in each slot's position, and returns the name of the winner.
const char *choose_order(const Plan *plan, uint32_t *positions);

#endif

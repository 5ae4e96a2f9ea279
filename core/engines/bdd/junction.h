// Combining many BDDs at once.
#ifndef DELBENCH_BDD_JUNCTION_H
#define DELBENCH_BDD_JUNCTION_H

#include "engines/bdd/checker.h"

// `operation` is bddop_and, bddop_or or bddop_xor. Both release the parts and the list.
BDD combine(const Place *place, int operation, BddList parts);
// From `least` to `most` of the parts hold.
BDD combine_count(const Place *place, uint32_t least, uint32_t most, BddList parts);

// The variable if `node` is a variable or its negation; otherwise -1.
int literal_var(BDD node);
void release_list(BddList list);

#endif

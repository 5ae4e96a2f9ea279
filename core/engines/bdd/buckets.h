// Bucket elimination: "exists" over a conjunction, one variable at a time, cheapest first.
#ifndef DELBENCH_BDD_BUCKETS_H
#define DELBENCH_BDD_BUCKETS_H

#include "engines/bdd/checker.h"

// Conjuncts of "there are values of `cube` for which all `parts` hold". Releases the parts.
BddList exists_by_buckets(const Place *place, BDD cube, BddList parts);

#endif

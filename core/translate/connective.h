// The Boolean connectives and quantifiers on BDDs.
#ifndef DELBENCH_CONNECTIVE_H
#define DELBENCH_CONNECTIVE_H

#include "logic/formula.h"
#include "translate/layout.h"

// The top connective of `formula` applied to `args`, the referenced BDDs of its arguments.
// The vocabulary starts at slot `first`. The caller releases the result.
BDD apply_connective(Pool *pool, const Formula *formula, uint32_t first, const BDD *args);
// An associative BuDDy operator over one or more referenced BDDs. The caller releases the result.
BDD apply_to_all(int operation, const BDD *args, size_t count);

#endif

// Observables, relations and programs, all as a Reach: only the variables that may change are
// primed, so `change(p)` and `q iff q'` cost what the same observables cost.
#ifndef DELBENCH_BDD_REACH_H
#define DELBENCH_BDD_REACH_H

#include "engines/bdd/checker.h"

// Over the `count` variables of the place's atoms.
Reach reach_of_access(const Place *place, const Access *access, uint32_t count);
// Releases both.
Reach reach_intersect(Checker *checker, Reach left, Reach right);
Reach reach_copy(Reach reach);
// Renames each variable of `cube`, plus `from`, to itself plus `to`. Releases `body`.
BDD rename_cube(Checker *checker, BDD body, BDD cube, int from, int to);
// The variables of `cube` whose primes occur in `relation`.
BDD primed_in(Checker *checker, BDD cube, BDD relation);
// The BDD variables of the atoms in `set`.
BDD cube_of_atoms(const Place *place, const IndexSet *set);

#endif

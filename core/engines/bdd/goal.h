// `true` and `valid` as a search for a counterexample, from the outside in. The states in
// question are carried forward through updates, so no result is translated back, and a
// conjunction ends at its first failing part.
#ifndef DELBENCH_BDD_GOAL_H
#define DELBENCH_BDD_GOAL_H

#include "engines/bdd/checker.h"

// Answers a `true` or `valid` query.
void answer_by_search(Checker *checker, const Query *query, Answer *answer);

#endif

// Local rewriting of mental programs.
#ifndef DELBENCH_SIMPLIFY_H
#define DELBENCH_SIMPLIFY_H

#include "logic/program.h"

// A program for the same relation that is no longer, built in `store`. Shared parts are rewritten
// once and stay shared. It drops ?Top from sequences and ?Bot from unions, decides tests and
// assignments that follow from the step before, and joins two choices that end alike.
const Program *simplify_program(Store *store, const Program *program);

#endif

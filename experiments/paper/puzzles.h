// Instances, as JSON text with known answers, for the logics that no built-in family scales in.
#ifndef DELBENCH_PAPER_PUZZLES_H
#define DELBENCH_PAPER_PUZZLES_H

#include "logic/instance.h"

// DEL-S5 on a model of two worlds, which each of n events doubles.
const char *write_coin(Pool *pool, uint32_t n, AccessKind agents);
// EL-K and PAL-K on 2^n worlds. These two take relations or programs, not observables.
const char *write_optimists(Pool *pool, uint32_t n, AccessKind agents);
const char *write_refuted_optimists(Pool *pool, uint32_t n, AccessKind agents);

#endif

// Reads the answer to a query off BDDs, for the engines that build them.
#ifndef DELBENCH_READOUT_H
#define DELBENCH_READOUT_H

#include "buddy/buddy.h"
#include "engines/answer.h"

// `law` and `holds` are referenced and depend only on `vars`, the BDD variable of each of V.
void read_out_answer(const Instance *instance, const Query *query, const int *vars, BDD law,
                     BDD holds, Answer *answer);

#endif

// The paper's reduction from QBF, read backwards.
#ifndef DELBENCH_TOOLS_QDIMACS_H
#define DELBENCH_TOOLS_QDIMACS_H

#include "logic/instance.h"
#include "util/text.h"

// Writes a QBF that is true exactly if the instance's one query holds. Takes the law Top, and a
// formula in conjunctive normal form under knowledge operators, quantifiers and negations, where
// each of those agents sees some variables and nothing else. Fails as bad input, saying why, on
// any other instance. Call it inside guard_run().
void write_qdimacs(Text *out, const Instance *instance);

#endif

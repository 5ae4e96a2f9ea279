// Images under the agents' relations, and the modalities made of them.
#ifndef DELBENCH_BDD_KNOWLEDGE_H
#define DELBENCH_BDD_KNOWLEDGE_H

#include "engines/bdd/checker.h"

// Where some valuation of `law` and `target` is accessible.
BDD preimage(const Place *place, const View *view, BDD law, BDD target);
// The valuations that are accessible from `source`.
BDD image(const Place *place, const View *view, BDD source);

// For KNOWS or COMMON.
BDD translate_modality(const Place *place, const Formula *modality, bool negated);

// Where two accessible states differ on a variable of `cube`, in an S5 view: the negation of
// knowing whether each, in one pass.
BDD unsure_of_any(const Place *place, const View *view, BDD cube);

#endif

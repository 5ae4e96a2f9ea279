// AND and OR: sorts the arguments into those that a special pass takes together, and the rest.
#ifndef DELBENCH_BDD_CONJUNCTION_H
#define DELBENCH_BDD_CONJUNCTION_H

#include "engines/bdd/checker.h"

BDD translate_junction(const Place *place, const Formula *junction, bool negated);
// Whether such a pass applies, so that the junction is better not taken apart.
bool translates_as_whole(const Place *place, const Formula *junction);

#endif

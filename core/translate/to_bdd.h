// Boolean formulas, mental programs (the paper's tr) and agents as BDDs, in the declared order.
// Each node of a DAG is translated once. Needs an open manager with room for the layout.
#ifndef DELBENCH_TO_BDD_H
#define DELBENCH_TO_BDD_H

#include "logic/instance.h"
#include "translate/layout.h"

typedef struct Translator Translator;

// For a vocabulary of `count` variables in the slots from `first` on, and nodes of one store.
Translator *translator_new(Pool *pool, uint32_t first, uint32_t count);
// Releases every result. Optional: closing the manager releases them too.
void translator_free(Translator *translator);

// The translator holds a reference to what these three return.
// A Boolean formula without FORMULA_EVENT_VAR.
BDD translate_boolean(Translator *translator, const Formula *formula);
BDD translate_program(Translator *translator, const Program *program);
BDD translate_access(Translator *translator, const Access *access);

// Each of the rest takes referenced arguments and returns a result that the caller releases.
// The relation "first, then second".
BDD relation_compose(Translator *translator, BDD first, BDD second);
BDD relation_inverse(Translator *translator, BDD relation);
// The relation of an agent who observes the plain variables in the cube `observed`.
BDD relation_observing(BDD observed);
// The conjunction of the plain variables in the slots `first` + each of `set`.
BDD cube_of(uint32_t first, const IndexSet *set);
// The conjunction of one copy of `count` slots.
BDD cube_of_range(uint32_t first, uint32_t count, Copy copy);

// How many valuations of the first `count` slots satisfy `root`; with `primed`, how many pairs of
// them. The number lasts until the innermost guard ends.
mpz_srcptr count_valuations(BDD root, uint32_t count, bool primed);

#endif

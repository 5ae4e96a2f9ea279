// A BDD as a Graphviz graph.
#ifndef DELBENCH_BDD_DOT_H
#define DELBENCH_BDD_DOT_H

#include "translate/layout.h"
#include "util/names.h"
#include "util/text.h"

// For a relation over `vars` in the slots from 0 on. As in the paper, a solid edge is "true" and
// a dashed one "false". Equal relations give equal text.
void write_bdd_dot(Text *out, const Names *vars, BDD root);

#endif

// The paper's measures of length: exact, and computed without expanding shared parts.
//
// Beyond the paper's grammar: a connective between k arguments counts k - 1, like k - 1 uses of
// `&`; a counting form or a quantifier counts 1; `p <- f` counts as f; change() counts as its
// definition, 2 for each variable; inv() is free, like the other operators on programs.
#ifndef DELBENCH_LENGTH_H
#define DELBENCH_LENGTH_H

#include "logic/program.h"

#include <gmp.h>

// The numbers live in `pool`: they are read-only and need no mpz_clear().
mpz_srcptr program_length(Pool *pool, const Program *program);
// For a formula without events.
mpz_srcptr formula_length(Pool *pool, const Formula *formula);
// How often `part` occurs in such a formula once it is written out.
mpz_srcptr formula_occurrences(Pool *pool, const Formula *formula, const Formula *part);

const char *decimal_text(Pool *pool, mpz_srcptr number);

#endif

#include "translate/length.h"

#include "util/map.h"

// GMP's own allocator aborts when memory runs out, so sums are made in limbs from a pool.
typedef struct {
    mp_limb_t *limbs;
    size_t size;
} Sum;

typedef struct {
    Pool *pool;
    const Formula *counted; // NULL when measuring length
    Map formulas, programs; // id to an index in `sums`
    VECTOR(Sum) sums;
} Measure;

static Sum sum_new(Measure *measure, uint32_t value) {
    const Sum sum = {POOL_ARRAY(measure->pool, mp_limb_t, 1), 1};
    sum.limbs[0] = value;
    return sum;
}

static void sum_add(Measure *measure, Sum *sum, Sum term) {
    if (term.size > sum->size) {
        sum->limbs = pool_resize(measure->pool, sum->limbs, term.size, sizeof(mp_limb_t));
        sum->size = term.size;
    }
    if (mpn_add(sum->limbs, sum->limbs, (mp_size_t)sum->size, term.limbs, (mp_size_t)term.size)) {
        sum->limbs = pool_resize(measure->pool, sum->limbs, sum->size + 1, sizeof(mp_limb_t));
        sum->limbs[sum->size++] = 1;
    }
}

static Sum remember(Measure *measure, Map *known, uint32_t id, Sum sum) {
    map_put(known, id, (uint32_t)measure->sums.count);
    VECTOR_PUSH(measure->pool, measure->sums, sum);
    return sum;
}

static uint32_t own_symbols(const Formula *formula) {
    if (formula->kind == FORMULA_EVENT)
        fail(DELBENCH_INTERNAL_ERROR, "the length of a formula with events is not measured");
    const bool junction =
        formula->kind == FORMULA_AND || formula->kind == FORMULA_OR || formula->kind == FORMULA_XOR;
    return junction ? formula->arity - 1 : 1;
}

static Sum measure_formula(Measure *measure, const Formula *formula) {
    uint32_t index = 0;
    if (map_get(&measure->formulas, formula->id, &index))
        return measure->sums.items[index];
    guard_poll();
    Sum sum =
        sum_new(measure, measure->counted ? formula == measure->counted : own_symbols(formula));
    for (uint32_t i = 0; i < formula->arity; i++)
        sum_add(measure, &sum, measure_formula(measure, formula->args[i]));
    return remember(measure, &measure->formulas, formula->id, sum);
}

static Sum measure_program(Measure *measure, const Program *program) {
    if (program->kind == PROGRAM_ASSIGN || program->kind == PROGRAM_TEST)
        return measure_formula(measure, program->formula);
    uint32_t index = 0;
    if (map_get(&measure->programs, program->id, &index))
        return measure->sums.items[index];
    guard_poll();
    uint32_t own = 0;
    if (program->kind == PROGRAM_CHANGE) // of no variables, it is ?Top
        own = program->vars->count ? 2 * program->vars->count : 1;
    Sum sum = sum_new(measure, own);
    for (uint32_t i = 0; i < program->arity; i++)
        sum_add(measure, &sum, measure_program(measure, program->parts[i]));
    return remember(measure, &measure->programs, program->id, sum);
}

static Measure measure_start(Pool *pool, const Formula *counted) {
    Pool *own = pool_child(pool);
    return (Measure){.pool = own,
                     .counted = counted,
                     .formulas = {.pool = own},
                     .programs = {.pool = own},
                     .sums.items = POOL_ARRAY(own, Sum, 0)};
}

static mpz_srcptr measure_finish(Measure *measure, Pool *pool, Sum sum) {
    const mp_limb_t *limbs = pool_copy(pool, sum.limbs, sum.size * sizeof(mp_limb_t));
    pool_free(measure->pool);
    return mpz_roinit_n(pool_bump(pool, sizeof(mpz_t)), limbs, (mp_size_t)sum.size);
}

mpz_srcptr program_length(Pool *pool, const Program *program) {
    Measure measure = measure_start(pool, NULL);
    return measure_finish(&measure, pool, measure_program(&measure, program));
}

mpz_srcptr formula_occurrences(Pool *pool, const Formula *formula, const Formula *part) {
    Measure measure = measure_start(pool, part);
    return measure_finish(&measure, pool, measure_formula(&measure, formula));
}

mpz_srcptr formula_length(Pool *pool, const Formula *formula) {
    Measure measure = measure_start(pool, NULL);
    return measure_finish(&measure, pool, measure_formula(&measure, formula));
}

const char *decimal_text(Pool *pool, mpz_srcptr number) {
    return mpz_get_str(POOL_ARRAY(pool, char, mpz_sizeinbase(number, 10) + 2), 10, number);
}

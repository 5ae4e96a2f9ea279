#include "translate/simplify.h"

#include "translate/to_program.h"

typedef struct {
    Store *store;
    Pool *pool;
    const Program *nothing, *skip; // ?Bot and ?Top, the only copies in what is returned
    const Program **results;       // by id
} Simplifier;

// A step after which one variable has a known value.
typedef struct {
    bool found, is_test, value;
    uint32_t var;
} Literal;

static Literal literal_of(const Program *step) {
    const Formula *formula = step->formula;
    if (step->kind == PROGRAM_ASSIGN &&
        (formula->kind == FORMULA_TOP || formula->kind == FORMULA_BOT))
        return (Literal){true, false, formula->kind == FORMULA_TOP, step->var};
    if (step->kind != PROGRAM_TEST)
        return (Literal){0};
    const Formula *atom = formula->kind == FORMULA_NOT ? formula->args[0] : formula;
    return (Literal){atom->kind == FORMULA_VAR, true, atom == formula, atom->var};
}

static bool same_variable(Literal a, Literal b) {
    return a.found && b.found && a.var == b.var;
}

// Drops the first step of `next` if `last` makes it idle; ?Bot if `last` makes it fail.
static const Program *after(Simplifier *simplifier, const Program *last, const Program *next) {
    const bool is_sequence = next->kind == PROGRAM_SEQUENCE;
    const Literal known = literal_of(last), step = literal_of(is_sequence ? next->parts[0] : next);
    if (!same_variable(known, step))
        return next;
    if (known.value != step.value)
        return step.is_test ? simplifier->nothing : next;
    return is_sequence
               ? program_join(simplifier->store, PROGRAM_SEQUENCE, next->parts + 1, next->arity - 1)
               : simplifier->skip;
}

static const Program *sequence(Simplifier *simplifier, const Program **parts, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        const Program *part = kept ? after(simplifier, parts[kept - 1], parts[i]) : parts[i];
        if (part == simplifier->nothing)
            return part;
        if (part != simplifier->skip)
            parts[kept++] = part;
    }
    return kept ? program_join(simplifier->store, PROGRAM_SEQUENCE, parts, kept) : simplifier->skip;
}

static bool is_two_steps(const Program *program) {
    return program->kind == PROGRAM_SEQUENCE && program->arity == 2;
}

// One shorter program for `a cup b`, or NULL.
static const Program *merge(Simplifier *simplifier, const Program *a, const Program *b) {
    if (a == b)
        return a;
    const Literal first = literal_of(a), second = literal_of(b);
    if (same_variable(first, second) && first.is_test && second.is_test)
        return first.value == second.value ? a : simplifier->skip;
    if (!is_two_steps(a) || !is_two_steps(b) || a->parts[1] != b->parts[1])
        return NULL;
    guard_poll();
    const Program *start = merge(simplifier, a->parts[0], b->parts[0]);
    if (!start)
        start = program_pair(simplifier->store, PROGRAM_UNION, a->parts[0], b->parts[0]);
    return sequence(simplifier, (const Program *[]){start, a->parts[1]}, 2);
}

static const Program *choice(Simplifier *simplifier, const Program **parts, size_t count) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        if (parts[i] == simplifier->nothing)
            continue;
        const Program *merged = kept ? merge(simplifier, parts[kept - 1], parts[i]) : NULL;
        if (merged)
            parts[kept - 1] = merged;
        else
            parts[kept++] = parts[i];
    }
    return kept ? program_join(simplifier->store, PROGRAM_UNION, parts, kept) : simplifier->nothing;
}

static const Program *rewrite(Simplifier *simplifier, const Program *program,
                              const Program **parts) {
    switch (program->kind) {
    case PROGRAM_TEST:
        if (program->formula->kind == FORMULA_TOP)
            return simplifier->skip;
        return program->formula->kind == FORMULA_BOT ? simplifier->nothing : program;
    case PROGRAM_INVERSE:
        if (parts[0]->kind == PROGRAM_TEST || parts[0]->kind == PROGRAM_CHANGE)
            return parts[0];
        return program_inverse(simplifier->store, parts[0]);
    case PROGRAM_SEQUENCE:
        return sequence(simplifier, parts, program->arity);
    case PROGRAM_UNION:
        return choice(simplifier, parts, program->arity);
    case PROGRAM_INTERSECTION:
        for (uint32_t i = 0; i < program->arity; i++)
            if (parts[i] == simplifier->nothing)
                return parts[i];
        return program_join(simplifier->store, PROGRAM_INTERSECTION, parts, program->arity);
    default:
        return program;
    }
}

static const Program *simplify(Simplifier *simplifier, const Program *program) {
    if (simplifier->results[program->id])
        return simplifier->results[program->id];
    guard_poll();
    const Program **parts = POOL_ARRAY(simplifier->pool, const Program *, program->arity);
    for (uint32_t i = 0; i < program->arity; i++)
        parts[i] = simplify(simplifier, program->parts[i]);
    const Program *result = rewrite(simplifier, program, parts);
    pool_release(parts);
    return simplifier->results[program->id] = result;
}

const Program *simplify_program(Store *store, const Program *program) {
    Pool *pool = pool_child(store->pool);
    Simplifier simplifier = {.store = store, .pool = pool};
    simplifier.results = POOL_ARRAY(pool, const Program *, (size_t)program->id + 1);
    simplifier.nothing = program_test(store, formula_constant(store, false));
    simplifier.skip = program_test(store, formula_constant(store, true));
    const Program *result = simplify(&simplifier, program);
    pool_free(pool);
    return result;
}

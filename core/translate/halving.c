// Layer k of a BDD holds the nodes, other than Bot, that are reached once the first k variables
// and their primed copies are fixed. docs/halving.md has the construction and its proof.
#include "translate/to_program.h"

#include "util/map.h"

#include <stdlib.h>

// A program for the ways from one node to another in a later layer. Nodes are numbered by layer.
typedef struct {
    uint32_t from, to;
    const Program *program;
} Link;

// Sorted by `from`, then `to`.
typedef VECTOR(Link) Links;

typedef VECTOR(BDD) Layer;

typedef struct {
    Store *store;
    Pool *pool;
    Layer layer; // the last one reached: the variables are visited in order
    VECTOR(const Program *) choices;
} Halving;

static int compare_links(const void *left, const void *right) {
    const Link *a = left, *b = right;
    if (a->from != b->from)
        return a->from < b->from ? -1 : 1;
    if (a->to != b->to)
        return a->to < b->to ? -1 : 1;
    return (a->program->id > b->program->id) - (a->program->id < b->program->id);
}

// Makes the links with the same ends into one, their union.
static Links unite(Halving *halving, Links links) {
    if (links.count > 1)
        qsort(links.items, links.count, sizeof(Link), compare_links);
    size_t kept = 0;
    for (size_t at = 0; at < links.count;) {
        Link link = links.items[at];
        halving->choices.count = 0;
        for (;
             at < links.count && links.items[at].from == link.from && links.items[at].to == link.to;
             at++)
            VECTOR_PUSH(halving->pool, halving->choices, links.items[at].program);
        link.program = program_join(halving->store, PROGRAM_UNION, halving->choices.items,
                                    halving->choices.count);
        links.items[kept++] = link;
    }
    links.count = kept;
    return links;
}

static BDD follow(BDD node, int var, bool value) {
    if (buddy_top(node) != var)
        return node;
    return value ? bdd_high(node) : bdd_low(node);
}

// The links across one variable. Moves on to the next layer.
static Links cross(Halving *halving, uint32_t var) {
    Store *store = halving->store;
    const Program *steps[4];
    for (int pair = 0; pair < 4; pair++) {
        const Program *test = literal_test(store, var, pair / 2);
        steps[pair] =
            program_pair(store, PROGRAM_SEQUENCE, test, literal_assign(store, var, pair % 2));
    }
    Links links = {0};
    Layer next = {0};
    Map numbers = {.pool = halving->pool};
    for (uint32_t from = 0; from < halving->layer.count; from++)
        for (int pair = 0; pair < 4; pair++) {
            guard_poll();
            BDD node = follow(halving->layer.items[from], slot_var(var, COPY_PLAIN), pair / 2);
            node = follow(node, slot_var(var, COPY_PRIMED), pair % 2);
            if (node == BDD_FALSE)
                continue;
            uint32_t to = 0;
            if (!map_get(&numbers, (uint64_t)node, &to)) {
                to = (uint32_t)next.count;
                map_put(&numbers, (uint64_t)node, to);
                VECTOR_PUSH(halving->pool, next, node);
            }
            VECTOR_PUSH(halving->pool, links, ((Link){from, to, steps[pair]}));
        }
    map_clear(&numbers);
    pool_release(halving->layer.items);
    halving->layer = next;
    return unite(halving, links);
}

static size_t first_link_from(const Links *links, uint32_t from) {
    size_t low = 0, high = links->count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (links->items[middle].from < from)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

// P(u, v, start, end) for every u and v that a path connects.
static Links span(Halving *halving, uint32_t start, uint32_t end) {
    if (end == start + 1)
        return cross(halving, start);
    const uint32_t middle = (start + end) / 2;
    const Links before = span(halving, start, middle);
    const Links after = span(halving, middle, end);
    Links links = {0};
    for (size_t i = 0; i < before.count; i++) {
        const Link *first = &before.items[i];
        for (size_t j = first_link_from(&after, first->to);
             j < after.count && after.items[j].from == first->to; j++) {
            guard_poll();
            const Link *second = &after.items[j];
            const Program *both =
                program_pair(halving->store, PROGRAM_SEQUENCE, first->program, second->program);
            VECTOR_PUSH(halving->pool, links, ((Link){first->from, second->to, both}));
        }
    }
    pool_release(before.items);
    pool_release(after.items);
    return unite(halving, links);
}

const Program *halving_program(Store *store, BDD relation, uint32_t var_count) {
    if (relation == BDD_FALSE || var_count == 0)
        return program_test(store, formula_constant(store, relation != BDD_FALSE));
    Halving halving = {.store = store, .pool = pool_child(store->pool)};
    VECTOR_PUSH(halving.pool, halving.layer, relation);
    const Links links = span(&halving, 0, var_count);
    if (links.count != 1)
        fail(DELBENCH_INTERNAL_ERROR, "a relation reads variables outside its vocabulary");
    const Program *program = links.items[0].program;
    pool_free(halving.pool);
    return program;
}

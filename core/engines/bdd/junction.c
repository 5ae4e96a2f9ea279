#include "engines/bdd/junction.h"

#include <stdlib.h>

int literal_var(BDD node) {
    return node > BDD_TRUE && bdd_low(node) <= BDD_TRUE && bdd_high(node) <= BDD_TRUE
               ? bdd_var(node)
               : -1;
}

void release_list(BddList list) {
    release_all(list.items, list.count);
    pool_release(list.items);
}

typedef struct {
    int top;
    uint32_t index;
    BDD part;
} Ranked;

static int compare_ranked(const void *left, const void *right) {
    const Ranked *a = left, *b = right;
    return a->top != b->top ? (a->top < b->top ? 1 : -1)
                            : (a->index > b->index) - (a->index < b->index);
}

// Lowest first: putting a part on top of what is built so far leaves that untouched.
static void sort_bottom_up(const Place *place, BddList parts) {
    if (parts.count < 3 || !uses(place, USE_BOTTOM_UP))
        return;
    Ranked *ranked = POOL_ARRAY(place->checker->pool, Ranked, parts.count);
    for (size_t i = 0; i < parts.count; i++)
        ranked[i] = (Ranked){buddy_top(parts.items[i]), (uint32_t)i, parts.items[i]};
    qsort(ranked, parts.count, sizeof *ranked, compare_ranked);
    for (size_t i = 0; i < parts.count; i++)
        parts.items[i] = ranked[i].part;
    pool_release(ranked);
}

// Stacks the literals into one cube or clause, and leaves the other parts at the list's front.
static BDD stack_literals(int operation, BddList *parts) {
    const BDD neutral = operation == bddop_and ? BDD_TRUE : BDD_FALSE,
              decisive = BDD_TRUE - neutral;
    BDD stack = neutral;
    size_t others = 0;
    for (size_t i = 0; i < parts->count; i++) {
        const BDD part = parts->items[i];
        const int var = literal_var(part);
        if (var < 0 || var >= buddy_top(stack)) {
            parts->items[others++] = part;
            continue;
        }
        buddy_set(&stack, bdd_low(part) == decisive ? buddy_node(var, decisive, stack)
                                                    : buddy_node(var, stack, decisive));
        bdd_delref(part);
    }
    parts->count = others;
    return stack;
}

BDD combine(const Place *place, int operation, BddList parts) {
    BDD result = operation == bddop_and ? BDD_TRUE : BDD_FALSE;
    if (uses(place, USE_BOTTOM_UP)) {
        sort_bottom_up(place, parts);
        if (operation != bddop_xor)
            result = stack_literals(operation, &parts);
        // Neighbours first, as a balanced tree.
        for (; parts.count > 1; parts.count = (parts.count + 1) / 2)
            for (size_t i = 0; i < parts.count; i += 2)
                parts.items[i / 2] = i + 1 < parts.count
                                         ? dd_merge(operation, parts.items[i], parts.items[i + 1])
                                         : parts.items[i];
    }
    for (size_t i = 0; i < parts.count; i++)
        result = dd_merge(operation, result, parts.items[i]);
    pool_release(parts.items);
    return result;
}

BDD combine_count(const Place *place, uint32_t least, uint32_t most, BddList parts) {
    sort_bottom_up(place, parts);
    // row[k]: the bounds are met, given k true parts among those still to come. All k from `cap`
    // on are alike.
    const size_t count = parts.count, cap = most < count ? (size_t)most + 1 : least;
    BddList row = {POOL_ARRAY(place->checker->pool, BDD, cap + 1), cap + 1, cap + 1};
    for (size_t k = 0; k <= cap; k++)
        row.items[k] = k >= least && k <= most ? BDD_TRUE : BDD_FALSE;
    for (size_t i = 0; i < count; i++)
        for (size_t k = least > i + 1 ? least - i - 1 : 0; k < cap && k < count - i; k++) {
            const BDD next = dd_ite(parts.items[i], row.items[k + 1], row.items[k]);
            bdd_delref(row.items[k]);
            row.items[k] = next;
        }
    const BDD result = bdd_addref(row.items[0]);
    release_list(row);
    release_list(parts);
    return result;
}

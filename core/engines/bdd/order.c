#include "engines/bdd/order.h"

#include "engines/bdd/hypergraph.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_FORCE_ROUNDS = 40,
    FORCE_PIN_BUDGET = 1 << 23,
    PRIORITIES = 1024,
    NARROW_EDGE = 8,
    NARROW_JUNCTION = 4
};
// The estimate is rough: a later candidate must promise this many bits fewer to win.
static const double MARGIN_BITS = 0.25;
// Below about 2^this nodes, no search repays its time.
static const double SMALL_ENOUGH_BITS = 7;

typedef struct {
    Pool *pool;
    Hypergraph graph;
    uint32_t *best;
    double best_bits;
    const char *best_name;
} Search;

typedef struct {
    int64_t wide_junctions, wide_bits, narrow_bits, above, below;
} Cut;

// log2 of an estimate of the BDDs' size. At each cut of the order, a BDD remembers a few bits
// for each edge across it; for the narrow edges together, no more than they have variables on
// either side. Long cubes and clauses count far less, since few of them are unsettled at once.
static double estimate_bits(const Search *search, const uint32_t *positions) {
    const Hypergraph *graph = &search->graph;
    const uint32_t count = graph->slot_count;
    Cut *steps = POOL_ARRAY(search->pool, Cut, (size_t)count + 1);
    uint32_t *first = POOL_ARRAY(search->pool, uint32_t, 2 * (size_t)count), *last = first + count;
    for (uint32_t slot = 0; slot < count; slot++)
        first[slot] = last[slot] = positions[slot];
    for (size_t e = 0; e < graph->edges.count; e++) {
        const Edge *edge = &graph->edges.items[e];
        uint32_t low = UINT32_MAX, high = 0;
        for (uint32_t i = 0; i < edge->count; i++) {
            const uint32_t at = positions[edge->slots[i]];
            low = at < low ? at : low;
            high = at > high ? at : high;
        }
        if (edge->count > NARROW_JUNCTION && edge->is_junction) {
            steps[low].wide_junctions++;
            steps[high].wide_junctions--;
            continue;
        }
        if (edge->count > NARROW_EDGE) {
            steps[low].wide_bits += edge->bits;
            steps[high].wide_bits -= edge->bits;
            continue;
        }
        steps[low].narrow_bits += edge->bits;
        steps[high].narrow_bits -= edge->bits;
        for (uint32_t i = 0; i < edge->count; i++) {
            const uint32_t slot = edge->slots[i];
            first[slot] = low < first[slot] ? low : first[slot];
            last[slot] = high > last[slot] ? high : last[slot];
        }
    }
    for (uint32_t slot = 0; slot < count; slot++) {
        steps[positions[slot]].above++;
        steps[last[slot]].above--;
        steps[first[slot]].below++;
        steps[positions[slot]].below--;
    }
    // The sum of 2^width is kept as sum * 2^widest, which cannot overflow.
    double widest = 0, sum = 1;
    Cut cut = {0};
    for (uint32_t at = 0; at < count; at++) {
        cut.wide_junctions += steps[at].wide_junctions;
        cut.wide_bits += steps[at].wide_bits;
        cut.narrow_bits += steps[at].narrow_bits;
        cut.above += steps[at].above;
        cut.below += steps[at].below;
        const double narrow =
            fmin((double)cut.narrow_bits, fmin((double)cut.above, (double)cut.below));
        const double wide = (double)cut.wide_bits + 2 * log2((double)cut.wide_junctions + 1);
        const double width = fmin(narrow + wide, at + 1.0);
        sum = width > widest ? sum * exp2(widest - width) + 1 : sum + exp2(width - widest);
        widest = fmax(widest, width);
    }
    pool_release(steps);
    pool_release(first);
    return widest + log2(sum);
}

static void consider(Search *search, const uint32_t *positions, const char *name) {
    guard_check_time();
    const double bits = estimate_bits(search, positions);
    if (search->best_name && bits > search->best_bits - MARGIN_BITS)
        return;
    memcpy(search->best, positions, search->graph.slot_count * sizeof *positions);
    search->best_bits = bits;
    search->best_name = name;
}

typedef struct {
    const Hypergraph *graph;
    Pool *pool;
    uint32_t *positions, placed;
    uint32_t *missing; // by edge: its slots still to be placed
    uint32_t penalty;  // on the priority of an edge none of whose slots is placed
    VECTOR(uint32_t) queues[PRIORITIES];
    uint32_t lowest;
} Greedy;

static uint32_t priority(const Greedy *greedy, uint32_t edge) {
    const uint32_t missing = greedy->missing[edge];
    return 2 * missing + (missing == greedy->graph->edges.items[edge].count ? greedy->penalty : 0);
}

static void enqueue(Greedy *greedy, uint32_t edge) {
    const uint32_t at = priority(greedy, edge);
    VECTOR_PUSH(greedy->pool, greedy->queues[at], edge);
    greedy->lowest = at < greedy->lowest ? at : greedy->lowest;
}

static void place(Greedy *greedy, uint32_t slot) {
    const Hypergraph *graph = greedy->graph;
    if (greedy->positions[slot] != UINT32_MAX)
        return;
    greedy->positions[slot] = greedy->placed++;
    for (uint32_t i = graph->first_incident[slot + 1]; i-- > graph->first_incident[slot];)
        if (--greedy->missing[graph->incident[i]])
            enqueue(greedy, graph->incident[i]);
}

// Again and again completes the edge that lacks the fewest variables.
static void order_greedily(const Search *search, uint32_t penalty, uint32_t *positions) {
    const Hypergraph *graph = &search->graph;
    Pool *pool = pool_child(search->pool);
    Greedy *greedy = POOL_OBJECT(pool, Greedy);
    *greedy =
        (Greedy){graph, pool, positions, .missing = POOL_ARRAY(pool, uint32_t, graph->edges.count),
                 .penalty = penalty};
    memset(positions, 0xff, graph->slot_count * sizeof *positions);
    for (uint32_t edge = (uint32_t)graph->edges.count; edge-- > 0;) {
        greedy->missing[edge] = graph->edges.items[edge].count;
        enqueue(greedy, edge);
    }
    while (greedy->lowest < PRIORITIES) {
        if (greedy->queues[greedy->lowest].count == 0) {
            greedy->lowest++;
            continue;
        }
        const uint32_t edge =
            greedy->queues[greedy->lowest].items[--greedy->queues[greedy->lowest].count];
        for (uint32_t i = 0; greedy->missing[edge]; i++)
            place(greedy, graph->edges.items[edge].slots[i]);
    }
    for (uint32_t i = 0; i < graph->slot_count; i++)
        place(greedy, graph->mentioned[i]);
    pool_free(pool);
}

typedef struct {
    double target, weight;
    uint32_t slot, position;
} Pull;

static int compare_pulls(const void *left, const void *right) {
    const Pull *a = left, *b = right;
    if (a->target != b->target)
        return a->target < b->target ? -1 : 1;
    return a->position < b->position ? -1 : a->position > b->position;
}

// One round of FORCE (Aloul, Markov and Sakallah): each variable moves to the mean of its
// edges' centres. Returns whether any moved.
static bool force_round(const Search *search, uint32_t *positions) {
    const Hypergraph *graph = &search->graph;
    Pull *pulls = POOL_ARRAY(search->pool, Pull, graph->slot_count);
    for (size_t e = 0; e < graph->edges.count; e++) {
        const Edge *edge = &graph->edges.items[e];
        double centre = 0;
        for (uint32_t i = 0; i < edge->count; i++)
            centre += positions[edge->slots[i]];
        const double weight = 1.0 / edge->count;
        for (uint32_t i = 0; i < edge->count; i++) {
            pulls[edge->slots[i]].target += centre * weight * weight;
            pulls[edge->slots[i]].weight += weight;
        }
    }
    for (uint32_t slot = 0; slot < graph->slot_count; slot++)
        pulls[slot] = (Pull){pulls[slot].weight > 0 ? pulls[slot].target / pulls[slot].weight
                                                    : positions[slot],
                             0, slot, positions[slot]};
    qsort(pulls, graph->slot_count, sizeof *pulls, compare_pulls);
    bool moved = false;
    for (uint32_t at = 0; at < graph->slot_count; at++) {
        moved |= pulls[at].position != at;
        positions[pulls[at].slot] = at;
    }
    pool_release(pulls);
    return moved;
}

static void consider_with_force(Search *search, uint32_t *positions, const char *name,
                                const char *refined) {
    const Hypergraph *graph = &search->graph;
    consider(search, positions, name);
    // Wide cuts are where a better order pays, so they get more rounds.
    const double worth = search->best_bits - log2(graph->slot_count + 1.0);
    size_t rounds = FORCE_PIN_BUDGET / (graph->pins + 16 * (size_t)graph->slot_count + 1);
    rounds = worth < 3 ? 0 : rounds < MOST_FORCE_ROUNDS ? rounds : MOST_FORCE_ROUNDS;
    for (size_t round = 0; round < rounds && force_round(search, positions); round++)
        consider(search, positions, refined);
}

const char *choose_order(const Plan *plan, uint32_t *positions) {
    Pool *pool = pool_child(plan->pool);
    Search search = {pool, hypergraph_of(pool, plan), positions, 0, NULL};
    const uint32_t count = plan->slot_count;
    uint32_t *candidate = POOL_ARRAY(pool, uint32_t, count);
    // The order of first mention comes first, and so wins ties: renumbering does not change it.
    for (uint32_t at = 0; at < count; at++)
        candidate[search.graph.mentioned[at]] = at;
    consider_with_force(&search, candidate, "first mention", "first mention, refined by FORCE");
    if (search.best_bits > SMALL_ENOUGH_BITS) {
        order_greedily(&search, 1, candidate);
        consider_with_force(&search, candidate, "greedy", "greedy, refined by FORCE");
        order_greedily(&search, PRIORITIES / 2 - 1, candidate);
        consider_with_force(&search, candidate, "connected greedy",
                            "connected greedy, refined by FORCE");
        for (uint32_t slot = 0; slot < count; slot++)
            candidate[slot] = slot;
        consider_with_force(&search, candidate, "declared", "declared, refined by FORCE");
    }
    pool_free(pool);
    return search.best_name;
}

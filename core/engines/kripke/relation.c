// Relations are built when a modality first needs them, from those of the parent frame.
#include "engines/kripke/kripke.h"

typedef VECTOR(uint32_t) Numbers;

// The edges from one source class, while its successors come in.
typedef struct {
    const View *view;
    Pool *pool;
    RowTable targets;
    uint64_t *row;
    size_t *last_source; // by target class, plus one
    size_t source;
    Numbers edges;
} Linker;

static Lanes link_to(void *data, const uint64_t *block, Lanes lanes) {
    Linker *linker = data;
    const Layout *layout = linker->view->layout;
    for (; lanes; lanes &= lanes - 1) {
        layout_valuation(layout, block, lanes, linker->row);
        for (size_t i = 0; i < layout->words; i++)
            linker->row[i] &= linker->view->targets[i];
        const uint32_t target = row_table_find(&linker->targets, linker->row);
        if (target != ROW_MISSING && linker->last_source[target] != linker->source + 1) {
            linker->last_source[target] = linker->source + 1;
            VECTOR_PUSH(linker->pool, linker->edges, target);
        }
    }
    return 0;
}

// `filter` holds of all the valuations.
static Relation relation_of_view(Kripke *kripke, Pool *pool, const View *view,
                                 const Valuations *valuations, Literal filter) {
    const Layout *layout = view->layout;
    Relation relation = {.pool = pool};
    if (view_is_partition(view)) {
        relation.sources = relation.targets = classes_by_vars(pool, valuations, layout, view->kept);
        return relation;
    }
    Pool *work = pool_child(pool);
    RowTable sources = row_table_new(work, layout->words);
    Linker linker = {.view = view, .pool = pool, .targets = row_table_new(work, layout->words)};
    relation.sources = classes_by_table(pool, valuations, view->sources, &sources);
    relation.targets = classes_by_table(pool, valuations, view->targets, &linker.targets);
    relation.edges.first = POOL_ARRAY(pool, size_t, relation.sources.count + 1);
    linker.row = POOL_ARRAY(work, uint64_t, layout->words);
    linker.last_source = POOL_ARRAY(work, size_t, relation.targets.count);
    uint64_t *block = POOL_ARRAY(work, uint64_t, layout->words);
    for (; linker.source < relation.sources.count; linker.source++) {
        guard_poll();
        const Lanes lane = layout_block(layout, state_list_at(&sources.rows, linker.source), block);
        search_successors(kripke->searcher, view, block, lane,
                          &(Quest){filter, link_to, NULL, &linker});
        relation.edges.first[linker.source + 1] = linker.edges.count;
    }
    relation.edges.items = linker.edges.items;
    kripke->edges += linker.edges.count;
    pool_free(work);
    return relation;
}

// The classes of a product, each a class of the parent with one of the event.
typedef struct {
    Classes classes;
    Numbers left, right; // by class
} Pairs;

static Pairs pair_up(Pool *pool, Pool *work, const Frame *frame, Classes left, Classes right) {
    const size_t count = frame->worlds.count;
    Pairs pairs = {.classes.of = POOL_ARRAY(pool, uint32_t, count)};
    const bool few = left.count * right.count <= 4 * count;
    uint32_t *direct = POOL_ARRAY(work, uint32_t, few ? left.count * right.count : 0);
    RowTable table = row_table_new(work, 1);
    for (size_t world = 0; world < count; world++) {
        if (world % 16 == 0)
            guard_poll();
        if (frame->worlds.present && !bits_get(frame->worlds.present, world))
            continue;
        const uint32_t first = left.of[frame->origin ? frame->origin[world] : world];
        const uint32_t second =
            right.of[frame->origin ? frame->choice[world] : bits_get(frame->announced, world)];
        const uint64_t key = first * right.count + second;
        if (few && !direct[key])
            direct[key] = (uint32_t)pairs.left.count + 1;
        pairs.classes.of[world] = few ? direct[key] - 1 : row_table_add(&table, &key);
        if (pairs.classes.of[world] == pairs.left.count) {
            VECTOR_PUSH(work, pairs.left, first);
            VECTOR_PUSH(work, pairs.right, second);
        }
    }
    pairs.classes.count = pairs.left.count;
    return pairs;
}

typedef struct {
    const uint32_t *items;
    size_t count;
} Span;

static Span targets_of(const Relation *relation, const uint32_t *source) {
    const Lists *edges = &relation->edges;
    if (!edges->first)
        return (Span){source, 1};
    if (!edges->items)
        return (Span){NULL, 0};
    return (Span){edges->items + edges->first[*source],
                  edges->first[*source + 1] - edges->first[*source]};
}

// A pair leads to a pair if both of its parts do.
static Lists pair_edges(Pool *pool, Pool *work, const Relation *left, const Relation *right,
                        const Pairs *sources, const Pairs *targets) {
    size_t *first = POOL_ARRAY(pool, size_t, sources->left.count + 1);
    const Lists by_left =
        lists_by_key(work, targets->left.items, targets->left.count, left->targets.count);
    size_t *reached_from = POOL_ARRAY(work, size_t, right->targets.count);
    Numbers edges = {0};
    for (size_t source = 0; source < sources->left.count; source++) {
        guard_poll();
        const Span lefts = targets_of(left, &sources->left.items[source]);
        const Span rights = targets_of(right, &sources->right.items[source]);
        for (size_t i = 0; i < rights.count; i++)
            reached_from[rights.items[i]] = source + 1;
        for (size_t i = 0; i < lefts.count; i++) {
            guard_poll();
            for (size_t at = by_left.first[lefts.items[i]]; at < by_left.first[lefts.items[i] + 1];
                 at++)
                if (reached_from[targets->right.items[by_left.items[at]]] == source + 1)
                    VECTOR_PUSH(pool, edges, by_left.items[at]);
        }
        first[source + 1] = edges.count;
    }
    return (Lists){first, edges.items};
}

static Relation product(Kripke *kripke, Pool *pool, const Frame *frame, const Relation *left,
                        const Relation *right) {
    Pool *work = pool_child(pool);
    const Pairs sources = pair_up(pool, work, frame, left->sources, right->sources);
    Relation relation = {pool, sources.classes, sources.classes, {0}};
    if (left->edges.first || right->edges.first) {
        const Pairs targets = pair_up(pool, work, frame, left->targets, right->targets);
        relation.targets = targets.classes;
        relation.edges = pair_edges(pool, work, left, right, &sources, &targets);
        kripke->edges += relation.edges.first[sources.classes.count];
    }
    pool_free(work);
    return relation;
}

static Relation relation_of_update(Kripke *kripke, Pool *pool, const Frame *frame, Group group) {
    Searcher *searcher = kripke->searcher;
    const Event *event = frame->update->event;
    if (!event) {
        uint32_t *of = POOL_ARRAY(pool, uint32_t, 2);
        of[1] = group_is_told(group, frame->update);
        const Classes classes = {of, of[1] + 1};
        return (Relation){pool, classes, classes, {0}};
    }
    const View *view = group_view(searcher, &searcher->events[event->index], group);
    const ScratchMark mark = searcher->circuit.scratch.top;
    const Literal filter =
        view_is_partition(view) ? LITERAL_TRUE : possible_choices(searcher, event, NULL, 0);
    const Relation relation = relation_of_view(kripke, pool, view, &frame->choices, filter);
    searcher->circuit.scratch.top = mark;
    return relation;
}

static bool find_built(const Frame *frame, Group group, Relation *relation) {
    uint32_t index;
    if (!map_get(&frame->relations, group.key, &index))
        return false;
    *relation = frame->built.items[index];
    return true;
}

static Relation build(Kripke *kripke, Frame *frame, Group group) {
    guard_poll();
    Searcher *searcher = kripke->searcher;
    if (!frame->parent)
        return relation_of_view(kripke, pool_child(frame->pool),
                                group_view(searcher, &searcher->base, group), &frame->worlds,
                                searcher->law);
    // The frames in between keep no relation that they did not need themselves.
    Relation before;
    bool kept = find_built(frame->parent, group, &before);
    if (!kept) {
        kept = !frame->parent->parent;
        before = (kept ? relation_in : build)(kripke, frame->parent, group);
    }
    const Relation update = relation_of_update(kripke, pool_child(frame->pool), frame, group);
    const Relation after = product(kripke, pool_child(frame->pool), frame, &before, &update);
    pool_free(update.pool);
    if (!kept)
        pool_free(before.pool);
    return after;
}

Relation relation_in(Kripke *kripke, Frame *frame, Group group) {
    Relation relation;
    if (!find_built(frame, group, &relation)) {
        relation = build(kripke, frame, group);
        map_put(&frame->relations, group.key, (uint32_t)frame->built.count);
        VECTOR_PUSH(frame->pool, frame->built, relation);
    }
    return relation;
}

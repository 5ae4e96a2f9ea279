// The successors of a world: a successor in the first model, then one choice after another that
// the agent cannot rule out, as long as the updates let the world survive.
#include "engines/onthefly/checker.h"

// With so few variables to choose, working out a filter costs more than it saves.
enum { FEW_CHOICE_VARS = 1 };

Walk walk_new(Checker *checker, const Point *point, Group group) {
    Searcher *searcher = checker->searcher;
    const Context *context = point->context;
    Layer *layers = scratch_take(scratch_of(checker), context->event_count * sizeof *layers);
    const World *world = point->world;
    for (const Context *event = context->event; event; event = event->parent->event) {
        const Formula *update = event->update;
        Layer *layer = &layers[event->event_count - 1];
        *layer = (Layer){.context = event, .choice = world->choice};
        if (update->event)
            layer->view = group_view(searcher, &searcher->events[update->event->index], group);
        else
            layer->told = group_is_told(group, update);
        world = world->parent;
    }
    return (Walk){checker,      context, group_view(searcher, &searcher->base, group),
                  world->block, layers,  NULL,
                  NULL};
}

const uint64_t *layer_sources(const Layer *layer) {
    return layer->view ? layer->view->sources : choice_of_truth(layer->told);
}

uint64_t walk_class(const Walk *walk) {
    Name name = name_extend(walk->checker, (Name){0, 0}, walk->block, walk->view->sources,
                            walk->view->layout->var_count);
    for (uint32_t i = 0; i < walk->context->event_count; i++) {
        const Layer *layer = &walk->layers[i];
        name = name_extend(walk->checker, name, layer->choice, layer_sources(layer),
                           choice_bits(layer->context));
    }
    return name.value;
}

// A successor that has come as far as a layer.
typedef struct {
    const Walk *walk;
    const Layer *layer;
    World *world;
    Lanes care, met;
} Climb;

static Lanes climb(const Walk *walk, const Layer *layer, World *world, Lanes care);

static Lanes climb_past(const Climb *at, const uint64_t *choice, Lanes care) {
    if (!care)
        return 0;
    World after = world_after(at->walk->checker, at->layer->context, at->world, choice, care);
    return climb(at->walk, at->layer + 1, &after, care);
}

static Lanes try_choice(void *data, const uint64_t *choice, Lanes lanes) {
    Climb *at = data;
    Checker *checker = at->walk->checker;
    const Context *context = at->layer->context;
    const Event *event = context->update->event;
    const ScratchMark mark = scratch_of(checker)->top;
    const Point before = {context->parent, at->world, scope_of_choice(checker, event, choice)};
    at->met |=
        climb_past(at, choice, lanes_where(checker, event->law, &before, at->care & ~at->met));
    scratch_of(checker)->top = mark;
    return at->met == at->care ? lanes : 0;
}

static Lanes climb_event(Climb *at) {
    Searcher *searcher = at->walk->checker->searcher;
    const Layer *layer = at->layer;
    const View *view = layer->view;
    const ScratchMark mark = searcher->circuit.scratch.top;
    const Literal filter =
        view->program || view->hidden_count > FEW_CHOICE_VARS
            ? possible_choices(searcher, layer->context->update->event, &at->world->now, at->care)
            : LITERAL_TRUE;
    search_successors(searcher, view, layer->choice, 1, &(Quest){filter, try_choice, NULL, at});
    searcher->circuit.scratch.top = mark;
    return at->met;
}

static Lanes climb_announcement(const Climb *at) {
    const Layer *layer = at->layer;
    const Point before = {layer->context->parent, at->world, layer->context->scope};
    const Lanes yes =
        lanes_where(at->walk->checker, layer->context->update->args[0], &before, at->care);
    Lanes met = 0;
    for (uint64_t truth = 0; truth <= 1; truth++)
        if (!layer->told || truth == *layer->choice)
            met |= climb_past(at, choice_of_truth(truth), truth ? yes : at->care & ~yes);
    return met;
}

static Lanes climb(const Walk *walk, const Layer *layer, World *world, Lanes care) {
    guard_poll();
    const bool last = layer == walk->layers + walk->context->event_count;
    care = survivors(walk->checker, last ? walk->context : layer->context->parent, world, care);
    if (!care)
        return 0;
    if (last)
        return walk->arrive(walk->data, world, care);
    Climb at = {walk, layer, world, care, 0};
    return layer->view ? climb_event(&at) : climb_announcement(&at);
}

static Lanes try_block(void *data, const uint64_t *block, Lanes lanes) {
    const Walk *walk = data;
    World world = world_of_block(walk->checker, block);
    return climb(walk, walk->layers, &world, lanes);
}

// An agent who sees which event happened learns that its law held.
static Literal what_is_learnt(Checker *checker, const Layer *layer) {
    const Context *context = layer->context;
    const Event *event = context->update->event;
    if (!event)
        return layer->told
                   ? filter_for(checker, context->update->args[0],
                                &(Point){context->parent, NULL, context->scope}, *layer->choice)
                   : LITERAL_TRUE;
    if (layer->view->program || layer->view->hidden_count ||
        !(event->law->features & HAS_EVENT_VAR))
        return LITERAL_TRUE;
    return filter_for(checker, event->law, &(Point){context->parent, NULL, layer->choice}, true);
}

static bool sees_the_same(const LocalLaw *local, const Walk *walk) {
    bool same = local->view == walk->view;
    for (size_t i = 0; same && i < walk->view->layout->words; i++)
        same = local->seen[i] == (walk->block[i] & walk->view->kept[i]);
    return same;
}

static void localise(Searcher *searcher, LocalLaw *local, const Walk *walk) {
    const View *view = walk->view;
    if (!local->view) {
        local->seen = bits_new(searcher->pool, view->layout->var_count);
        local->gates = scratch_new(searcher->pool);
        local->empty = local->gates.top;
    }
    local->view = view;
    for (size_t i = 0; i < view->layout->words; i++)
        local->seen[i] = walk->block[i] & view->kept[i];
    Inputs inputs = block_inputs(view->layout, local->seen);
    inputs.open = view->hidden;
    Circuit *circuit = &searcher->circuit;
    const Scratch usual = circuit->scratch;
    circuit->scratch = local->gates;
    circuit->scratch.top = local->empty;
    local->law = circuit_simplify(circuit, searcher->law, &inputs, ALL_LANES).literal;
    circuit->scratch = usual;
}

// NULL if that would not pay, or if all are in use by the searches further out.
static LocalLaw *local_law(const Walk *walk) {
    Checker *checker = walk->checker;
    if (!checker->law_is_long || walk->view->program)
        return NULL;
    for (size_t i = 0; i < LOCAL_LAWS; i++)
        if (sees_the_same(&checker->local_laws[i], walk))
            return &checker->local_laws[i];
    for (size_t i = 0; i < LOCAL_LAWS; i++) {
        LocalLaw *local = &checker->local_laws[checker->next_local_law++ % LOCAL_LAWS];
        if (local->users == 0) {
            localise(checker->searcher, local, walk);
            return local;
        }
    }
    return NULL;
}

Lanes walk_run(const Walk *walk, Literal filter, Lanes care) {
    Searcher *searcher = walk->checker->searcher;
    Circuit *circuit = &searcher->circuit;
    if (filter == LITERAL_FALSE)
        return 0;
    const ScratchMark mark = circuit->scratch.top;
    filter = circuit_and(circuit, filter, walk->context->filter);
    if (searcher->techniques.prune && (walk->view->program || walk->view->hidden_count > 1))
        for (uint32_t i = 0; i < walk->context->event_count; i++)
            filter = circuit_and(circuit, what_is_learnt(walk->checker, &walk->layers[i]), filter);
    LocalLaw *local = local_law(walk);
    filter = circuit_and(circuit, filter, local ? local->law : searcher->law);
    if (local)
        local->users++;
    const Lanes met = search_successors(searcher, walk->view, walk->block, care,
                                        &(Quest){filter, try_block, NULL, (void *)walk});
    if (local)
        local->users--;
    circuit->scratch.top = mark;
    return met;
}

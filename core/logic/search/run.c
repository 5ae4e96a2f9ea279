// Running a program depth first on the lanes of a block. Each function returns the lanes from
// which the rest of the program reaches a valuation that meets the quest.
#include "logic/search/steps.h"

// A run this long starts to remember where its paths join, lest it follow each path anew.
enum { SHORT_RUN = 64 };

typedef struct {
    Searcher *searcher;
    const Layout *layout;
    const Quest *quest;
    uint64_t length;
} Run;

// What is still to do: the parts of a sequence from `next` on, and then `outer`.
typedef struct Rest {
    Run *run;
    const Step *sequence; // NULL at the end of the program
    uint32_t next;
    uint64_t serial; // of this entry into the sequence
    const struct Rest *outer;
} Rest;

static Lanes take_step(const Step *step, const Rest *rest, const uint64_t *block, Lanes care);

static Lanes where_true(const Run *run, Literal test, const uint64_t *block, Lanes care) {
    const Inputs inputs = block_inputs(run->layout, block);
    return circuit_evaluate(&run->searcher->circuit, test, &inputs, care);
}

static Lanes take_next_part(const Rest *rest, const uint64_t *block, Lanes care) {
    Rest later = *rest;
    later.next++;
    return take_step(rest->sequence->parts[rest->next],
                     later.next < rest->sequence->arity ? &later : rest->outer, block, care);
}

static Lanes resume(const Rest *rest, const uint64_t *block, Lanes care) {
    Run *run = rest->run;
    if (!care)
        return 0;
    if (!rest->sequence) {
        run->searcher->valuations += (uint64_t)__builtin_popcountll(care);
        care = where_true(run, run->quest->filter, block, care);
        return care ? run->quest->goal(run->quest->data, block, care) : 0;
    }
    if (rest->sequence->parts[rest->next - 1]->kind <= STEP_SET || ++run->length < SHORT_RUN)
        return take_next_part(rest, block, care);
    Cache *cache = &run->searcher->cache;
    const CacheKey key = {cache_subject(KEY_PROGRAM, rest->next), rest->serial,
                          cache_name_words(cache, block, run->layout->words)};
    Partial partial = cache_find(cache, &key);
    if (care & ~partial.known) {
        partial.value |= take_next_part(rest, block, care & ~partial.known);
        cache_store(cache, &key, (Partial){partial.known | care, partial.value});
    } else {
        cache->hits++;
    }
    return partial.value & care;
}

static Lanes resume_goal(void *rest, const uint64_t *block, Lanes lanes) {
    return resume(rest, block, lanes);
}

static Lanes set_variable(const Step *step, const Rest *rest, const uint64_t *block, Lanes care) {
    const Layout *layout = rest->run->layout;
    if (bits_get(layout->lane_set, step->var)) {
        const uint32_t place = layout->slots[step->var];
        const Lanes targets = LANE_PATTERNS[place] ^ lanes_if(!step->value);
        const Lanes met = resume(rest, block, lanes_spread(care, 1U << place) & targets);
        return care & lanes_spread(met, 1U << place);
    }
    if (bits_get(block, step->var) == step->value)
        return resume(rest, block, care);
    Scratch *scratch = &rest->run->searcher->circuit.scratch;
    const ScratchMark mark = scratch->top;
    uint64_t *target = scratch_copy(scratch, block, layout->words);
    bits_put(target, step->var, step->value);
    const Lanes met = resume(rest, target, care);
    scratch->top = mark;
    return met;
}

// One source of an intersection, whose first part is being run.
typedef struct {
    const Step *step;
    const Rest *rest;
    const uint64_t *block;
    Lanes lane;
} Meeting;

static Lanes accept(void *data, const uint64_t *block, Lanes lanes) {
    (void)data, (void)block;
    return lanes;
}

static bool others_reach(const Meeting *meeting, const uint64_t *block, Lanes lane) {
    const Run *run = meeting->rest->run;
    Circuit *circuit = &run->searcher->circuit;
    const ScratchMark mark = circuit->scratch.top;
    const Inputs inputs = block_inputs(run->layout, block);
    const size_t start = circuit->pending.count;
    for (uint32_t var = 0; var < run->layout->var_count; var++)
        circuit_push(circuit,
                     literal_input(SIDE_STATE, var) ^ !(inputs_value(&inputs, var) & lane));
    const Quest just_there = {circuit_close_and(circuit, start), accept, NULL, NULL};
    bool reached = true;
    for (uint32_t i = 1; reached && i < meeting->step->arity; i++)
        reached = step_run(run->searcher, run->layout, meeting->step->parts[i], meeting->block,
                           meeting->lane, &just_there);
    circuit->scratch.top = mark;
    return reached;
}

static Lanes resume_if_shared(void *data, const uint64_t *block, Lanes lanes) {
    const Meeting *meeting = data;
    Lanes shared = 0;
    for (; lanes; lanes &= lanes - 1)
        if (others_reach(meeting, block, lanes_lowest(lanes)))
            shared |= lanes_lowest(lanes);
    return resume(meeting->rest, block, shared);
}

// If nothing follows, the quest's filter applies to where a step leads.
static Literal filter_before(const Rest *rest) {
    return rest->sequence ? LITERAL_TRUE : rest->run->quest->filter;
}

static Lanes intersect(const Step *step, const Rest *rest, const uint64_t *block, Lanes care) {
    Lanes met = 0;
    for (; care; care &= care - 1) {
        Meeting meeting = {step, rest, block, lanes_lowest(care)};
        const Quest quest = {filter_before(rest), resume_if_shared, NULL, &meeting};
        met |= step_run(rest->run->searcher, rest->run->layout, step->parts[0], block, meeting.lane,
                        &quest);
    }
    return met;
}

static Lanes take_step(const Step *step, const Rest *rest, const uint64_t *block, Lanes care) {
    Run *run = rest->run;
    guard_poll();
    run->searcher->circuit.work++;
    Lanes met = 0;
    switch (step->kind) {
    case STEP_TEST:
        return resume(rest, block, where_true(run, step->test, block, care));
    case STEP_SET:
        return set_variable(step, rest, block, care);
    case STEP_MOVE:
        return search_successors(
            run->searcher, step->view, block, care,
            rest->sequence ? &(Quest){LITERAL_TRUE, resume_goal, NULL, (void *)rest} : run->quest);
    case STEP_SEQUENCE:
        return take_next_part(&(Rest){run, step, 0, ++run->searcher->serials, rest}, block, care);
    case STEP_UNION:
        for (uint32_t i = 0; i < step->arity && care & ~met; i++)
            met |= take_step(step->parts[i], rest, block, care & ~met);
        return met;
    default:
        return intersect(step, rest, block, care);
    }
}

Lanes step_run(Searcher *searcher, const Layout *layout, const Step *program, const uint64_t *block,
               Lanes care, const Quest *quest) {
    Run run = {searcher, layout, quest, 0};
    return care ? take_step(program, &(Rest){.run = &run}, block, care) : 0;
}

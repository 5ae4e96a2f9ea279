#include "experiments/tools/tool.h"

#include "util/bits.h"

#include <string.h>

static const char DIGITS[] = "0123456789";

// One answer, as the tool printed it.
typedef struct {
    LineKind kind;
    const char *count;
    StateList states;
} Printed;

typedef struct {
    Pool *pool;
    const Tool *tool;
    const Instance *instance;
    const Names *vars;
    VECTOR(Printed) answers;
} Reader;

// Copies the line at `*text` without colour codes or carriage returns, and steps over it.
static void take_line(Text *line, const char **text) {
    text_truncate(line, 0);
    const char *next = *text;
    while (*next && *next != '\n') {
        const size_t length = strcspn(next, "\n\r\033");
        text_add_bytes(line, next, length);
        next += length;
        if (next[0] == '\033' && next[1] == '[')
            next += 2 + strspn(next + 2, "0123456789;");
        if (*next && *next != '\n')
            next++;
    }
    *text = next + (*next == '\n');
}

static uint32_t find_variable(const Reader *reader, const char *name) {
    const uint32_t var = names_find(reader->vars, name, strlen(name));
    if (var >= reader->instance->vars.count)
        fail(DELBENCH_BAD_INPUT, "printed a state with the unknown variable '%s'", name);
    return var;
}

static void add_state(Reader *reader, char *names) {
    Printed *last = reader->answers.count ? &reader->answers.items[reader->answers.count - 1] : 0;
    if (!last || last->kind != LINE_LIST)
        fail(DELBENCH_BAD_INPUT, "printed a state outside a list");
    uint64_t *state = state_list_add(&last->states, reader->pool);
    char *rest;
    for (char *name = strtok_r(names, ", ", &rest); name; name = strtok_r(NULL, ", ", &rest))
        bits_put(state, find_variable(reader, name), true);
}

static void add_answer(Reader *reader, LineKind kind, const char *count) {
    const Printed answer = {kind, count, state_list_new(reader->instance->vars.count)};
    VECTOR_PUSH(reader->pool, reader->answers, answer);
}

static void add_count(Reader *reader, const char *count) {
    if (!*count || count[strspn(count, DIGITS)])
        fail(DELBENCH_BAD_INPUT, "printed '%s' where a count should be", count);
    while (count[0] == '0' && count[1])
        count++;
    add_answer(reader, LINE_COUNT, pool_string(reader->pool, count, strlen(count)));
}

static void read_line(Reader *reader, char *line) {
    LineKind kind = LINE_KINDS;
    regmatch_t parts[2], found = {0};
    for (LineKind candidate = 0; candidate < LINE_KINDS; candidate++) {
        const regex_t *pattern = reader->tool->patterns[candidate];
        if (!pattern || regexec(pattern, line, COUNT_OF(parts), parts, 0) != 0)
            continue;
        // Such as "SAT" and "UNSAT" on the line "UNSAT": to pick one could be a wrong answer.
        if (kind != LINE_KINDS)
            fail(DELBENCH_BAD_INPUT, "printed '%.80s', which matches two patterns; use ^ and $",
                 line);
        kind = candidate;
        found = parts[1].rm_so < 0 ? found : parts[1];
    }
    line[found.rm_eo] = '\0';
    if (kind == LINE_STATE)
        add_state(reader, line + found.rm_so);
    else if (kind == LINE_COUNT)
        add_count(reader, line + found.rm_so);
    else if (kind != LINE_KINDS)
        add_answer(reader, kind, NULL);
}

static void reply_with_list(Reply *reply, const Reader *reader, const Query *query,
                            StateList *list) {
    const Expectation *expect = &query->expect;
    const Names *vars = &reader->instance->vars;
    const char *count = text_format(reader->pool, "%zu", list->count);
    const bool shows_states = list->count <= LISTED_STATES;
    bool as_expected = !expect->given || strcmp(count, expect->count) == 0;
    StateSet set = {0};
    if (shows_states)
        state_list_sort(list);
    for (size_t i = 0; shows_states && i < list->count; i++) {
        const uint64_t *state = state_list_at(list, i);
        for (uint32_t var = 0; var < vars->count; var++)
            if (bits_get(state, var))
                state_set_add_variable(&set, vars->items[var]);
        state_set_end_state(&set);
        if (expect->given && as_expected)
            as_expected =
                memcmp(state, state_list_at(&expect->states, i), list->words * sizeof *state) == 0;
    }
    if (list->count > reply->longest_list)
        reply->longest_list = list->count;
    reply_add_count(reply, count, shows_states ? &set : NULL, as_expected);
}

static void reply_with(Reply *reply, const Reader *reader, const Query *query, Printed *answer) {
    const Expectation *expect = &query->expect;
    const bool wants_truth = query->ask == DELBENCH_ASK_TRUE || query->ask == DELBENCH_ASK_VALID;
    const bool truth = answer->kind == LINE_TRUE;
    if (wants_truth && (truth || answer->kind == LINE_FALSE))
        reply_add_truth(reply, truth, !expect->given || truth == expect->truth);
    else if (query->ask == DELBENCH_ASK_COUNT && answer->count)
        reply_add_count(reply, answer->count, NULL,
                        !expect->given || strcmp(answer->count, expect->count) == 0);
    else if (query->ask == DELBENCH_ASK_WHERE && answer->kind == LINE_LIST)
        reply_with_list(reply, reader, query, &answer->states);
    else
        fail(DELBENCH_BAD_INPUT, "printed another kind of answer than query %zu asks for",
             reply->count + 1);
}

Reply tool_reply(Pool *pool, const Tool *tool, const Instance *instance, const Names *vars,
                 const ProcessResult *run) {
    Reader reader = {pool, tool, instance, .vars = vars};
    if (tool->answers_by_exit ? run->code != tool->true_exit && run->code != tool->false_exit
                              : run->code != 0)
        fail(DELBENCH_BAD_INPUT, "%s", process_failure(pool, run));
    if (tool->answers_by_exit)
        add_answer(&reader, run->code == tool->true_exit ? LINE_TRUE : LINE_FALSE, NULL);
    Text line = text_new(pool);
    for (const char *next = run->out.data; *next && !tool->answers_by_exit;) {
        take_line(&line, &next);
        read_line(&reader, line.data);
    }
    if (reader.answers.count != instance->queries.count)
        fail(DELBENCH_BAD_INPUT, "printed %zu answers to %zu queries: '%.200s'",
             reader.answers.count, instance->queries.count, run->out.data);
    Reply reply = {.words = text_new(pool)};
    for (size_t i = 0; i < reader.answers.count; i++)
        reply_with(&reply, &reader, &instance->queries.items[i], &reader.answers.items[i]);
    return reply;
}

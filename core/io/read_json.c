// The structure, defines and events of a JSON instance. Queries are in read_json_queries.c.
#include "io/read_json.h"

#include "io/read.h"
#include "util/text.h"

#include <string.h>

enum { NEWEST_FORMAT = 1, LONGEST_CYCLE_SHOWN = 12 };

typedef enum { UNREAD, READING, READ } Progress;

typedef struct {
    Reader reader; // first, so that the parser's callbacks can find the rest
    Instance *instance;
    JsonNode defines, events;
    Progress *define_progress, *event_progress;
    VECTOR(const char *) reading; // the defines and events under way, outermost first
    const Access *blind_agents;   // shared by the events that mention no agent
} JsonReader;

const char *json_name(const JsonNode *node, const char *wanted) {
    if (json_is_integer(node->value))
        return text_format(guard_pool(), "%" JSON_INTEGER_FORMAT, json_integer_value(node->value));
    if (!json_is_string(node->value))
        json_fail_type(node, wanted);
    return json_string_value(node->value);
}

static uint32_t find_name(const JsonNode *node, const char *name, const Names *names,
                          const char *what) {
    const uint32_t index = names_find(names, name, strlen(name));
    if (index == NAME_MISSING)
        json_fail(node, "unknown %s '%.80s'%s", what, name,
                  name_hint(guard_pool(), name, names->items, names->count));
    return index;
}

const IndexSet *json_name_set(Pool *pool, const JsonNode *list, const Names *names) {
    const size_t count = json_expect_array(list);
    uint32_t *indices = POOL_ARRAY(guard_pool(), uint32_t, count);
    for (size_t i = 0; i < count; i++) {
        const JsonNode item = json_item(list, i);
        indices[i] = find_name(&item, json_name(&item, "a name"), names, "variable");
    }
    const IndexSet *set = index_set_new(pool, indices, count);
    if (set->count < count) {
        bool *seen = POOL_ARRAY(guard_pool(), bool, names->count);
        size_t repeat = 0;
        while (!seen[indices[repeat]])
            seen[indices[repeat++]] = true;
        const JsonNode item = json_item(list, repeat);
        json_fail(&item, "duplicate variable '%.80s'", names->items[indices[repeat]]);
    }
    pool_release(indices);
    return set;
}

const Formula *json_formula(Reader *reader, Context context, const JsonNode *node) {
    return parse_formula_text(reader, context, json_name(node, "a formula in a string"), node);
}

static void declare(Pool *pool, Names *names, const JsonNode *node, const char *name,
                    const char *what) {
    const size_t length = strlen(name);
    if (length == 0 || word_length(name) != length)
        json_fail(node, "'%.80s' cannot name %s: a name is letters, digits and '_'", name, what);
    if (is_keyword(DIALECT_NATIVE, name))
        json_fail(node, "'%s' is a reserved keyword and cannot name %s", name, what);
    if (!names_add(names, pool, name, length))
        json_fail(node, "duplicate name '%.80s'", name);
}

static void declare_variables(const Instance *instance, Names *names, const JsonNode *list) {
    const size_t count = json_expect_array(list);
    if (count > MAX_VARIABLES)
        json_fail(list, "more variables than the limit of %d", MAX_VARIABLES);
    for (size_t i = 0; i < count; i++) {
        const JsonNode item = json_item(list, i);
        const char *name = json_name(&item, "a name");
        declare(instance->pool, names, &item, name, "a variable");
        if (names != &instance->vars &&
            names_find(&instance->vars, name, strlen(name)) != NAME_MISSING)
            json_fail(&item,
                      "'%.80s' is a variable of the instance; an event's variables must be new",
                      name);
    }
}

static void declare_keys(Pool *pool, Names *names, const JsonNode *object, const char *what) {
    if (!object->value)
        return;
    json_expect_object(object);
    for (void *at = json_object_iter(object->value); at;
         at = json_object_iter_next(object->value, at))
        declare(pool, names, object, json_object_iter_key(at), what);
}

static Access read_access(JsonReader *state, const JsonNode *node, const Names *vars) {
    static const char *const keys[] = {"observes", "relation", "program"};
    json_expect_keys(node, keys, COUNT_OF(keys));
    if (json_object_size(node->value) != 1)
        json_fail(node, "an agent has exactly one of \"observes\", \"relation\" and \"program\"");
    const JsonNode observes = json_child(node, "observes"), relation = json_child(node, "relation"),
                   program = json_child(node, "program");
    if (observes.value)
        return (Access){ACCESS_OBSERVES,
                        .observes = json_name_set(state->instance->pool, &observes, vars)};
    if (relation.value) {
        const Context context = {.place = "a relation", .vars = vars, .allows_primes = true};
        return (Access){ACCESS_RELATION,
                        .relation = json_formula(&state->reader, context, &relation)};
    }
    const Context context = {.place = "a formula in a program", .vars = vars};
    return (Access){ACCESS_PROGRAM,
                    .program = parse_program_text(&state->reader, context,
                                                  json_expect_string(&program), &program)};
}

// Returns whether the define or event is still to be read. `user` is NULL at the top level.
static bool begin(JsonReader *state, const Parser *user, Token use, Progress *progress,
                  const char *name) {
    if (*progress == READING && user) {
        size_t first = 0;
        while (state->reading.items[first] != name)
            first++;
        Text cycle = text_new(guard_pool());
        for (size_t i = first; i < state->reading.count && i - first <= LONGEST_CYCLE_SHOWN; i++)
            text_printf(&cycle, "%.40s -> ",
                        i - first < LONGEST_CYCLE_SHOWN ? state->reading.items[i] : "...");
        lexer_fail(&user->lexer, use, "defines and events form a cycle: %s%.40s", cycle.data, name);
    }
    if (*progress != UNREAD)
        return false;
    *progress = READING;
    VECTOR_PUSH(guard_pool(), state->reading, name);
    return true;
}

static void finish(JsonReader *state, Progress *progress) {
    *progress = READ;
    state->reading.count--;
}

static void read_define(JsonReader *state, const Parser *user, Token use, uint32_t index) {
    Instance *instance = state->instance;
    const char *name = instance->define_names.items[index];
    if (!begin(state, user, use, &state->define_progress[index], name))
        return;
    const JsonNode node = json_child(&state->defines, name);
    const Context context = {
        .place = "a define", .vars = &instance->vars, .allows_modalities = true};
    instance->defines[index] = json_formula(&state->reader, context, &node);
    finish(state, &state->define_progress[index]);
}

static void read_changes(JsonReader *state, Event *event, const JsonNode *object) {
    const Instance *instance = state->instance;
    const Context context = {
        .place = "a change", .vars = &instance->vars, .event_vars = &event->vars};
    json_expect_object(object);
    Change *changes = POOL_ARRAY(instance->pool, Change, json_object_size(object->value));
    for (void *at = json_object_iter(object->value); at;
         at = json_object_iter_next(object->value, at)) {
        const JsonNode node = json_child(object, json_object_iter_key(at));
        const uint32_t var = find_name(object, node.key, &instance->vars, "variable");
        changes[event->change_count++] =
            (Change){var, json_formula(&state->reader, context, &node)};
    }
    event->changes = changes;
}

static Access *blind_agents(const Instance *instance) {
    Access *agents = POOL_ARRAY(instance->pool, Access, instance->agent_names.count);
    const IndexSet *nothing = index_set_new(instance->pool, NULL, 0);
    for (uint32_t i = 0; i < instance->agent_names.count; i++)
        agents[i] = (Access){ACCESS_OBSERVES, .observes = nothing};
    return agents;
}

static const Access *read_event_agents(JsonReader *state, const Event *event,
                                       const JsonNode *object) {
    json_expect_object(object);
    Access *agents = blind_agents(state->instance);
    for (void *at = json_object_iter(object->value); at;
         at = json_object_iter_next(object->value, at)) {
        const JsonNode node = json_child(object, json_object_iter_key(at));
        const uint32_t agent = find_name(object, node.key, &state->instance->agent_names, "agent");
        agents[agent] = read_access(state, &node, &event->vars);
    }
    return agents;
}

static void read_event(JsonReader *state, const Parser *user, Token use, uint32_t index) {
    static const char *const keys[] = {"vars", "law", "change", "agents"};
    Instance *instance = state->instance;
    const char *name = instance->event_names.items[index];
    if (!begin(state, user, use, &state->event_progress[index], name))
        return;
    const JsonNode node = json_child(&state->events, name);
    json_expect_keys(&node, keys, COUNT_OF(keys));
    const JsonNode vars = json_child(&node, "vars"), law = json_child(&node, "law"),
                   change = json_child(&node, "change"), agents = json_child(&node, "agents");
    Event *event = &instance->events[index];
    *event = (Event){.name = name, .index = index};
    if (vars.value)
        declare_variables(instance, &event->vars, &vars);
    const Context context = {.place = "an event's law",
                             .vars = &instance->vars,
                             .event_vars = &event->vars,
                             .allows_modalities = true};
    event->law = law.value ? json_formula(&state->reader, context, &law)
                           : formula_constant(instance->store, true);
    if (change.value)
        read_changes(state, event, &change);
    event->agents = agents.value ? read_event_agents(state, event, &agents) : state->blind_agents;
    finish(state, &state->event_progress[index]);
}

static void need_define(Parser *user, Token use, uint32_t index) {
    read_define((JsonReader *)user->reader, user, use, index);
}

static void need_event(Parser *user, Token use, uint32_t index) {
    read_event((JsonReader *)user->reader, user, use, index);
}

static void read_metadata(Instance *instance, const JsonNode *root) {
    static const char *const keys[] = {"name", "family", "parameters", "description"};
    json_t *metadata = json_deferred(json_object());
    for (size_t i = 0; i < COUNT_OF(keys); i++) {
        json_t *value = json_object_get(root->value, keys[i]);
        if (value && json_object_set(metadata, keys[i], value) != 0)
            fail_out_of_memory();
    }
    instance->metadata = json_text(instance->pool, metadata, 0);
}

static void read_defines_and_events(JsonReader *state) {
    Instance *instance = state->instance;
    declare_keys(instance->pool, &instance->define_names, &state->defines, "a define");
    declare_keys(instance->pool, &instance->event_names, &state->events, "an event");
    const uint32_t defines = instance->define_names.count, events = instance->event_names.count;
    instance->defines = POOL_ARRAY(instance->pool, const Formula *, defines);
    instance->events = POOL_ARRAY(instance->pool, Event, events);
    state->define_progress = POOL_ARRAY(guard_pool(), Progress, defines);
    state->event_progress = POOL_ARRAY(guard_pool(), Progress, events);
    state->blind_agents = blind_agents(instance);
    for (uint32_t i = 0; i < defines; i++)
        read_define(state, NULL, (Token){0}, i);
    for (uint32_t i = 0; i < events; i++)
        read_event(state, NULL, (Token){0}, i);
}

void read_json_instance(Instance *instance, const Source *source) {
    static const char *const keys[] = {"format", "vars",       "law",         "agents",
                                       "define", "events",     "queries",     "name",
                                       "family", "parameters", "description", "$schema"};
    const JsonNode root = json_read(source);
    json_expect_format(&root, NEWEST_FORMAT);
    json_expect_keys(&root, keys, COUNT_OF(keys));
    const JsonNode vars = json_required(&root, "vars"), agents = json_required(&root, "agents"),
                   queries = json_required(&root, "queries"), law = json_child(&root, "law");
    JsonReader state = {{.instance = instance,
                         .store = instance->store,
                         .need_define = need_define,
                         .need_event = need_event},
                        .instance = instance,
                        .defines = json_child(&root, "define"),
                        .events = json_child(&root, "events")};
    read_metadata(instance, &root);
    declare_variables(instance, &instance->vars, &vars);
    declare_keys(instance->pool, &instance->agent_names, &agents, "an agent");
    if (instance->agent_names.count > MAX_AGENTS)
        json_fail(&agents, "more agents than the limit of %d", MAX_AGENTS);
    read_defines_and_events(&state);
    if (law.value)
        instance->law = json_formula(&state.reader,
                                     (Context){.place = "the law", .vars = &instance->vars}, &law);
    instance->agents = POOL_ARRAY(instance->pool, Access, instance->agent_names.count);
    for (uint32_t i = 0; i < instance->agent_names.count; i++) {
        const JsonNode agent = json_child(&agents, instance->agent_names.items[i]);
        instance->agents[i] = read_access(&state, &agent, &instance->vars);
    }
    read_json_queries(instance, &state.reader, &queries);
}

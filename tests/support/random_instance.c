#include "tests/support/random_instance.h"

#include "logic/evaluate.h"
#include "logic/instance.h"
#include "tests/support/checking.h"
#include "tests/support/random_formula.h"
#include "tests/support/random_pattern.h"

#include <string.h>

static const Depth boolean = {0, 0};

typedef struct {
    Writer writer;
    Shape shape;
    Random padding;          // apart, so that padding changes nothing else
    VECTOR(uint64_t) models; // of the law without padding
    char *result;
} Builder;

static void add(Writer *writer, const char *string) {
    text_add(writer->out, string);
}

// Separates JSON members and items.
static void add_comma(Writer *writer) {
    const char last = writer->out->data[writer->out->size - 1];
    add(writer, last == '[' || last == '{' ? "" : ", ");
}

static void add_name(Writer *writer, const char *prefix, uint32_t number) {
    add_comma(writer);
    text_printf(writer->out, "\"%s%u\"", prefix, number);
}

static void add_quoted(Writer *writer, uint32_t size, Depth depth) {
    add(writer, "\"");
    add_formula(writer, size, depth);
    add(writer, "\"");
}

static uint32_t fixed_padding(const Builder *builder) {
    return builder->shape == SHAPE_PADDED ? PADDING : 0;
}

// For the event being written. Every other one gets none, so that their sizes in words differ.
static uint32_t event_padding(const Builder *builder) {
    return builder->writer.event_count % 2 ? 0 : fixed_padding(builder) / 2;
}

// The vocabulary is the structure's, or the event's if the writer has no variables of V.
static void add_access(Builder *builder, uint32_t agent) {
    Writer *writer = &builder->writer;
    const bool in_event = writer->var_count == 0, large = builder->shape == SHAPE_LARGE;
    const uint32_t count = in_event ? writer->event_vars : writer->var_count;
    const uint32_t kind = builder->shape == SHAPE_SMCDEL ? 0 : roll(writer, large ? 12 : 4);
    add_name(writer, "a", agent);
    if (kind == 1) {
        add(writer, ": {\"program\": \"");
        add_program(writer, roll(writer, count > 4 ? 9 : 5));
        add(writer, "\"}");
        return;
    }
    const bool relation = kind == 2;
    add(writer, relation ? ": {\"relation\": \"AND(Top" : ": {\"observes\": [");
    const uint32_t hidden_in_eight = large && roll(writer, 3) ? 1 : 2 + roll(writer, 6);
    const char *prefix = in_event ? "q" : writer->prefix;
    for (uint32_t var = !in_event; var < count + !in_event; var++) {
        if (roll(writer, 8) < hidden_in_eight)
            continue;
        if (relation)
            text_printf(writer->out, ", %s%u iff %s%u'", prefix, var, prefix, var);
        else
            add_name(writer, prefix, var);
    }
    // Run as a program, a relation that left the padding open would try all its values.
    const char *pad_prefix = in_event ? "idle" : "pad";
    const uint32_t pads = in_event ? event_padding(builder) : fixed_padding(builder);
    for (uint32_t pad = 0; relation && pad < pads; pad++)
        text_printf(writer->out, ", %s%u iff %s%u'", pad_prefix, pad, pad_prefix, pad);
    if (relation && roll(writer, 4)) {
        writer->primes = true;
        add(writer, ", ");
        add_formula(writer, roll(writer, 4), boolean);
        writer->primes = false;
    }
    add(writer, relation ? ")\"}" : "]}");
}

static void add_vars(Builder *builder, uint32_t padding) {
    Writer *writer = &builder->writer;
    add(writer, "\"vars\": [");
    for (uint32_t var = 0, pad = 0; var < writer->var_count || pad < padding;)
        if (random_below(&builder->padding, writer->var_count - var + padding - pad) <
            padding - pad)
            add_name(writer, "pad", pad++);
        else
            add_name(writer, writer->prefix, ++var);
    add(writer, "]");
}

static void find_models(Builder *builder, const char *law) {
    Text text = text_new(guard_pool()), *out = builder->writer.out;
    text_add(&text, "{\"vars\": [");
    for (uint32_t var = 1; var <= builder->writer.var_count; var++)
        text_printf(&text, "%s\"%s%u\"", var > 1 ? ", " : "", builder->writer.prefix, var);
    text_printf(&text, "], \"law\": \"%s\", \"agents\": {}, \"queries\": []}", law);
    Instance *instance = must_parse(text.data);
    Evaluator *evaluator = evaluator_new(out->pool, instance->store, instance->vars.count);
    for (uint64_t state = 0; state >> instance->vars.count == 0; state++)
        if (evaluator_holds(evaluator, instance->law, (Valuation){.vars = &state}))
            VECTOR_PUSH(out->pool, builder->models, state);
    delbench_instance_free(instance);
}

// Padding variables with an odd number are true wherever they are fixed.
static void add_law(Builder *builder) {
    Writer *writer = &builder->writer;
    add(writer, ",\n\"law\": \"");
    const size_t start = writer->out->size;
    // Laws with one state or none test little, so most of them are drawn again.
    do {
        text_truncate(writer->out, start);
        builder->models.count = 0;
        if (roll(writer, 4) == 0)
            add(writer, "Top");
        else if (writer->var_count > 4 && roll(writer, 4))
            add_law_pattern(writer);
        else
            add_formula(writer, 1 + roll(writer, 4), boolean);
        find_models(builder, writer->out->data + start);
    } while (builder->models.count < 2 && roll(writer, 5));
    for (uint32_t pad = 0; pad < fixed_padding(builder); pad++)
        text_printf(writer->out, " & %spad%u", pad % 2 ? "" : "~", pad);
    add(writer, "\"");
}

static void add_define(Writer *writer, Text *defines) {
    Text *out = writer->out;
    const Depth depth = {roll(writer, 2), roll(writer, 3) == 0};
    writer->out = defines;
    add_name(writer, "d", writer->define_count);
    add(writer, ": ");
    add_quoted(writer, 1 + roll(writer, 4), depth);
    writer->defines[writer->define_count++] = (Named){depth, 0};
    writer->out = out;
}

static void add_event(Builder *builder) {
    Writer *writer = &builder->writer;
    const uint32_t var_count = writer->var_count;
    const Depth depth = {roll(writer, 2), roll(writer, 3) == 0};
    add_name(writer, "e", writer->event_count);
    add(writer, ": {\"vars\": [");
    for (uint32_t pad = 0; pad < event_padding(builder); pad++)
        add_name(writer, "idle", pad);
    writer->event_vars = roll(writer, builder->shape == SHAPE_MEDIUM ? 4 : 3);
    for (uint32_t var = 0; var < writer->event_vars; var++)
        add_name(writer, "q", var);
    add(writer, "], \"law\": \"");
    for (uint32_t pad = 0; pad < event_padding(builder); pad++)
        text_printf(writer->out, "~idle%u & ", pad);
    if (roll(writer, 5))
        add_formula(writer, 1 + roll(writer, 4), depth);
    else
        add(writer, "Top");
    add(writer, "\", \"change\": {");
    for (uint32_t var = 1; var <= var_count; var++)
        if (roll(writer, var_count + 1) == 0) {
            add_name(writer, writer->prefix, var);
            add(writer, ": ");
            add_quoted(writer, roll(writer, 3), boolean);
        }
    add(writer, "}, \"agents\": {");
    writer->var_count = 0;
    for (uint32_t agent = 0; agent < writer->agent_count; agent++)
        if (roll(writer, 4))
            add_access(builder, agent);
    add(writer, "}}");
    writer->var_count = var_count;
    writer->events[writer->event_count++] = (Named){depth, writer->event_vars};
    writer->event_vars = 0;
}

// Defines and events in turn, so that each kind can use the other.
static void add_named(Builder *builder) {
    Writer *writer = &builder->writer;
    Text defines = text_new(writer->out->pool);
    text_add(&defines, "{");
    add(writer, ",\n\"events\": {");
    const bool has_events = builder->shape != SHAPE_SMCDEL && roll(writer, 4);
    for (uint32_t left = 1 + roll(writer, MOST_NAMED - 1); left > 0; left--) {
        if (roll(writer, 2))
            add_define(writer, &defines);
        if (has_events)
            add_event(builder);
    }
    text_printf(writer->out, "},\n\"define\": %s}", defines.data);
}

static void add_query(Builder *builder, const char *ask, const char *formula) {
    Writer *writer = &builder->writer;
    add_comma(writer);
    text_printf(writer->out, "\n{\"ask\": \"%s\", \"formula\": \"%s\"", ask, formula);
    if (strcmp(ask, "true") == 0) {
        const uint64_t state = builder->models.items[roll(writer, (uint32_t)builder->models.count)];
        add(writer, ", \"state\": [");
        for (uint32_t var = 0; var < writer->var_count; var++)
            if (state >> var & 1)
                add_name(writer, writer->prefix, var + 1);
        for (uint32_t pad = 1; pad < fixed_padding(builder); pad += 2)
            add_name(writer, "pad", pad);
        add(writer, "]");
    }
    add(writer, "}");
}

// Each formula is asked in several ways, since engines take another path for each.
static void add_queries(Builder *builder) {
    Writer *writer = &builder->writer;
    Text *out = writer->out;
    add(writer, ",\n\"queries\": [");
    for (uint32_t left = 1 + roll(writer, 3); left > 0; left--) {
        Text formula = text_new(out->pool);
        writer->out = &formula;
        if (builder->shape == SHAPE_LARGE)
            add_query_pattern(writer);
        else if (writer->var_count <= 2)
            add_formula(writer, 2 + roll(writer, 9), (Depth){2, 3});
        else
            add_formula(writer, 2 + roll(writer, 7), (Depth){2, 2});
        writer->out = out;
        for (uint32_t states = roll(writer, 3); states > 0 && builder->models.count; states--)
            add_query(builder, "true", formula.data);
        if (roll(writer, 2))
            add_query(builder, "valid", formula.data);
        if (roll(writer, 3) == 0 && builder->shape != SHAPE_SMCDEL)
            add_query(builder, "count", formula.data);
        else
            add_query(builder, "where", formula.data);
    }
    add(writer, "]");
}

static void build(void *data) {
    Builder *builder = data;
    Writer *writer = &builder->writer;
    const Shape shape = builder->shape;
    Text out = text_new(guard_pool());
    writer->out = &out;
    writer->prefix = shape == SHAPE_SMCDEL ? "" : "p";
    writer->var_count = shape == SHAPE_LARGE    ? 8 + roll(writer, 5)
                        : shape == SHAPE_MEDIUM ? 5 + roll(writer, 4)
                                                : 1 + (2 + roll(writer, 10)) / 3;
    writer->agent_count = shape == SHAPE_LARGE ? 2 + roll(writer, 9) : 1 + roll(writer, 3);
    add(writer, "{");
    add_vars(builder, shape == SHAPE_PADDED || shape == SHAPE_LOOSE ? PADDING : 0);
    add_law(builder);
    add_named(builder);
    add(writer, ",\n\"agents\": {");
    for (uint32_t agent = 0; agent < writer->agent_count; agent++)
        add_access(builder, agent);
    add(writer, "}");
    add_queries(builder);
    add(writer, "}\n");
    builder->result = strdup(out.data);
}

char *random_instance(Shape shape, uint64_t seed) {
    Builder builder = {.writer.random = {seed}, .shape = shape, .padding = {~seed}};
    DelbenchError error;
    if (guard_try(build, &builder, &error) != DELBENCH_OK)
        fail_msg("%s", error.message);
    assert_non_null(builder.result);
    return builder.result;
}

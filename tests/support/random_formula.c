#include "tests/support/random_formula.h"

#define PICK(writer, ...)                                                                          \
    ((const char *[]){__VA_ARGS__})[roll((writer), COUNT_OF(((const char *[]){__VA_ARGS__})))]

static const Depth boolean = {0, 0};

static void add(Writer *writer, const char *string) {
    text_add(writer->out, string);
}

static bool fits(Depth part, Depth whole) {
    return part.knowledge <= whole.knowledge && part.updates <= whole.updates;
}

static void add_variable(Writer *writer) {
    if (writer->event_vars && (!writer->var_count || roll(writer, 2)))
        text_printf(writer->out, "q%u", roll(writer, writer->event_vars));
    else
        text_printf(writer->out, "%s%u", writer->prefix, 1 + roll(writer, writer->var_count));
}

void add_literal(Writer *writer) {
    add(writer, roll(writer, 3) ? "" : "~");
    add_variable(writer);
    add(writer, writer->primes && roll(writer, 3) ? "'" : "");
}

static void add_leaf(Writer *writer, Depth depth) {
    const uint32_t define = roll(writer, 2 * MOST_NAMED);
    if (writer->var_count && define < writer->define_count &&
        fits(writer->defines[define].depth, depth))
        text_printf(writer->out, "$d%u", define);
    else if (writer->var_count + writer->event_vars == 0 || roll(writer, 16) == 0)
        add(writer, PICK(writer, "Top", "Bot"));
    else
        add_literal(writer);
}

// Repeats are allowed, and must not matter.
static void add_agents(Writer *writer) {
    for (uint32_t left = 1 + roll(writer, 3); left > 0; left--)
        text_printf(writer->out, "a%u%s", roll(writer, writer->agent_count), left > 1 ? "," : "");
}

static void add_arguments(Writer *writer, uint32_t size, Depth depth) {
    const uint32_t count = 1 + roll(writer, 4);
    for (uint32_t i = 0; i < count; i++) {
        add(writer, i ? ", " : "(");
        add_formula(writer, roll(writer, 2 * size / count + 1) % (size + 1), depth);
    }
    add(writer, ")");
}

static void add_connective(Writer *writer, uint32_t size, Depth depth) {
    const uint32_t kind = roll(writer, 12), left = roll(writer, size + 1);
    if (kind == 0 && writer->var_count) {
        text_printf(writer->out, "%s %s%u", PICK(writer, "Forall", "Exists"), writer->prefix,
                    1 + left % writer->var_count);
        if (roll(writer, 2))
            text_printf(writer->out, ",%s%u", writer->prefix, 1 + roll(writer, writer->var_count));
        add(writer, " ");
        add_formula(writer, size, boolean);
    } else if (kind == 1) {
        add(writer, PICK(writer, "EXACTLY", "ATMOST", "ATLEAST"));
        text_printf(writer->out, " %u ", roll(writer, 4));
        add_arguments(writer, size, depth);
    } else if (kind <= 3) {
        add(writer, PICK(writer, "AND", "OR", "XOR", "ONEOF"));
        add_arguments(writer, size, depth);
    } else if (kind <= 5) {
        add(writer, "~");
        add_formula(writer, size, depth);
    } else {
        add(writer, "(");
        add_formula(writer, left, depth);
        add(writer, PICK(writer, " & ", " | ", " -> ", " iff "));
        add_formula(writer, size - left, depth);
        add(writer, ")");
    }
}

static void add_knowledge(Writer *writer, uint32_t size, Depth depth) {
    depth.knowledge--;
    if (roll(writer, 3)) {
        add(writer, PICK(writer, "K", "K", "Kw"));
        text_printf(writer->out, " a%u ", roll(writer, writer->agent_count));
    } else {
        add(writer, "(");
        add_agents(writer);
        add(writer, PICK(writer, ") distknow ", ") comknow "));
        add(writer, PICK(writer, "that ", "that ", "whether "));
    }
    add_formula(writer, size, depth);
}

static void add_event(Writer *writer, uint32_t event) {
    text_printf(writer->out, "e%u", event);
    if (roll(writer, 3) == 0)
        return;
    const char *separator = "";
    add(writer, " {");
    for (uint32_t var = 0; var < writer->events[event].var_count; var++)
        if (roll(writer, 2)) {
            text_printf(writer->out, "%sq%u", separator, var);
            separator = ", ";
        }
    add(writer, "}");
}

static void add_update(Writer *writer, uint32_t size, Depth depth) {
    depth.updates--;
    const bool box = roll(writer, 2);
    const uint32_t event = writer->event_count ? roll(writer, writer->event_count) : 0;
    add(writer, box ? "[" : "<");
    if (writer->event_count && roll(writer, 3) && fits(writer->events[event].depth, depth)) {
        add_event(writer, event);
    } else {
        if (roll(writer, 3) == 0)
            add_agents(writer);
        add(writer, PICK(writer, " ! ", " ! ", " ?! "));
        add_formula(writer, size / 2, (Depth){depth.knowledge > 0, depth.updates > 0});
    }
    add(writer, box ? "] " : "> ");
    add_formula(writer, size, depth);
}

void add_formula(Writer *writer, uint32_t size, Depth depth) {
    const uint32_t kind = roll(writer, 10);
    if (size == 0)
        add_leaf(writer, depth);
    else if (kind < 3 && depth.updates)
        add_update(writer, size - 1, depth);
    else if (kind < 6 && depth.knowledge)
        add_knowledge(writer, size - 1, depth);
    else
        add_connective(writer, size - 1, depth);
}

static void add_step(Writer *writer) {
    const uint32_t kind = writer->var_count + writer->event_vars ? roll(writer, 5) : 0;
    if (kind == 0) {
        add(writer, "?");
        add_formula(writer, roll(writer, 3), boolean);
    } else if (kind <= 2) {
        add_variable(writer);
        add(writer, " <- ");
        add_formula(writer, roll(writer, 2), boolean);
    } else {
        add(writer, "change(");
        add_variable(writer);
        while (roll(writer, 2)) {
            add(writer, ", ");
            add_variable(writer);
        }
        add(writer, ")");
    }
}

void add_program(Writer *writer, uint32_t size) {
    if (size == 0) {
        add_step(writer);
    } else if (roll(writer, 5) == 0) {
        add(writer, "inv(");
        add_program(writer, size - 1);
        add(writer, ")");
    } else {
        const uint32_t left = roll(writer, size);
        add(writer, "(");
        add_program(writer, left);
        add(writer, PICK(writer, " ; ", " ; ", " cup ", " cup ", " cap "));
        add_program(writer, size - 1 - left);
        add(writer, ")");
    }
}

#include "generators/layout.h"

#include "io/json.h"

typedef struct {
    const char *key;
    bool line_each;
} Section;

static const Section sections[] = {{"format", false},     {"name", false},  {"family", false},
                                   {"parameters", false}, {"vars", false},  {"law", false},
                                   {"agents", true},      {"define", true}, {"events", true},
                                   {"queries", true}};

static void add_value(Text *out, const json_t *value) {
    Pool *pool = pool_child(guard_pool());
    text_add(out, json_text(pool, value, JSON_ENCODE_ANY));
    pool_free(pool);
}

static void add_lines(Text *out, json_t *container) {
    const bool is_array = json_is_array(container);
    const char *separator = "\n    ", *key = NULL;
    json_t *member = NULL;
    text_add(out, is_array ? "[" : "{");
    for (size_t i = 0; i < json_array_size(container); i++) {
        text_add(out, separator);
        add_value(out, json_array_get(container, i));
        separator = ",\n    ";
    }
    json_object_foreach(container, key, member) {
        text_add(out, separator);
        add_value(out, json_deferred(json_string(key)));
        text_add(out, ": ");
        add_value(out, member);
        separator = ",\n    ";
    }
    text_add(out, is_array ? "\n  ]" : "\n  }");
}

void write_instance_layout(Text *out, json_t *instance) {
    const char *separator = "{\n";
    for (size_t i = 0; i < COUNT_OF(sections); i++) {
        json_t *value = json_object_get(instance, sections[i].key);
        if (!value)
            continue;
        text_printf(out, "%s  \"%s\": ", separator, sections[i].key);
        if (sections[i].line_each)
            add_lines(out, value);
        else
            add_value(out, value);
        separator = ",\n";
    }
    text_add(out, "\n}\n");
}

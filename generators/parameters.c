#include "generators/parameters.h"

#include "util/names.h"
#include "util/text.h"

#include <inttypes.h>
#include <string.h>

static void check_choice(const Family *family, const FamilyKey *key, const char *value) {
    Pool *pool = guard_pool();
    VECTOR(const char *) choices = {0};
    for (const char *rest = key->choices; *rest;) {
        const size_t length = strcspn(rest, "|");
        const char *choice = pool_string(pool, rest, length);
        if (strcmp(choice, value) == 0)
            return;
        VECTOR_PUSH(pool, choices, choice);
        rest += length + (rest[length] == '|');
    }
    fail(DELBENCH_BAD_INPUT, "%s: %s cannot be '%.80s'%s", family->name, key->name, value,
         name_hint(pool, value, choices.items, choices.count));
}

static void check_value(const Family *family, const FamilyKey *key, const char *value) {
    uint64_t number = 0;
    if (key->choices)
        check_choice(family, key, value);
    else if (key->most &&
             (!parse_unsigned(value, &number) || number < key->least || number > key->most))
        fail(DELBENCH_BAD_INPUT,
             "%s: %s takes a whole number from %" PRIu64 " to %" PRIu64 ", not '%.80s'",
             family->name, key->name, key->least, key->most, value);
}

Parameter *parameters_at(const Parameters *parameters, const char *key) {
    for (size_t i = 0; i < parameters->list.count; i++)
        if (strcmp(parameters->list.items[i].key->name, key) == 0)
            return &parameters->list.items[i];
    const char **known = POOL_ARRAY(guard_pool(), const char *, parameters->list.count);
    for (size_t i = 0; i < parameters->list.count; i++)
        known[i] = parameters->list.items[i].key->name;
    fail(DELBENCH_BAD_INPUT, "%s has no key '%.80s'%s", parameters->family->name, key,
         name_hint(guard_pool(), key, known, parameters->list.count));
}

static void add_key(Parameters *parameters, const FamilyKey *key) {
    VECTOR_PUSH(guard_pool(), parameters->list, ((Parameter){key, key->standard, false}));
}

Parameters parameters_parse(const Family *family, const char *const *words, size_t count) {
    Parameters parameters = {.family = family};
    for (size_t i = 0; i < family->key_count; i++)
        add_key(&parameters, &family->keys[i]);
    for (size_t i = 0; family_common_key(i); i++)
        add_key(&parameters, family_common_key(i));
    for (size_t i = 0; i < count; i++) {
        const char *equals = strchr(words[i], '=');
        if (!equals)
            fail(DELBENCH_BAD_INPUT, "%s: expected key=value, such as n=%s, not '%.80s'",
                 family->name, family->keys[0].standard, words[i]);
        const char *key = pool_string(guard_pool(), words[i], (size_t)(equals - words[i]));
        Parameter *parameter = parameters_at(&parameters, key);
        if (parameter->given)
            fail(DELBENCH_BAD_INPUT, "%s: %s is given twice", family->name, key);
        check_value(family, parameter->key, equals + 1);
        *parameter = (Parameter){parameter->key, equals + 1, true};
    }
    return parameters;
}

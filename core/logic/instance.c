#include "logic/instance.h"

#include "util/bits.h"
#include "util/text.h"

#include <stdlib.h>
#include <string.h>

Instance *instance_new(Pool *pool, const char *label) {
    Instance *instance = POOL_OBJECT(pool, Instance);
    instance->pool = pool;
    instance->store = store_new(pool, NULL);
    instance->label = pool_string(pool, label, strlen(label));
    instance->law = formula_constant(instance->store, true);
    instance->bottom = formula_constant(instance->store, false);
    return instance;
}

void instance_warn(Instance *instance, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *warning = text_vformat(instance->pool, format, arguments);
    va_end(arguments);
    VECTOR_PUSH(instance->pool, instance->warnings, warning);
}

const char *ask_name(DelbenchAsk ask) {
    static const char *const names[] = {"true", "valid", "where", "count"};
    return names[ask];
}

StateList state_list_new(size_t var_count) {
    return (StateList){.words = bits_words(var_count)};
}

uint64_t *state_list_add(StateList *list, Pool *pool) {
    if (list->count == list->capacity)
        list->bits = pool_grow(pool, list->bits, &list->capacity, list->words * sizeof(uint64_t));
    return memset(list->bits + list->count++ * list->words, 0, list->words * sizeof(uint64_t));
}

static int compare_states(const void *left, const void *right, void *words) {
    const uint64_t *a = left, *b = right;
    for (size_t i = 0; i < *(const size_t *)words; i++)
        if (a[i] != b[i])
            return a[i] >> __builtin_ctzll(a[i] ^ b[i]) & 1 ? 1 : -1;
    return 0;
}

void state_list_sort(StateList *list) {
    if (list->count > 1)
        qsort_r(list->bits, list->count, list->words * sizeof(uint64_t), compare_states,
                &list->words);
}

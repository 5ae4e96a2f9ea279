#include "cli/input.h"

#include "api/load.h"

#include <stdio.h>

static void release(void *instance) {
    delbench_instance_free(instance);
}

const Instance *try_load_input(const char *path, const Limits *limits, DelbenchError *error) {
    Instance *instance = load_instance(path, limits, error);
    if (!instance)
        return NULL;
    guard_defer(release, instance);
    for (size_t i = 0; i < instance->warnings.count; i++)
        fprintf(stderr, "delbench: warning: %s\n", instance->warnings.items[i]);
    return instance;
}

const Instance *load_input(const char *path) {
    DelbenchError error;
    const Instance *instance = try_load_input(path, NULL, &error);
    if (!instance)
        fail_with(&error);
    return instance;
}

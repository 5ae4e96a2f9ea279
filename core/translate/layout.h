// The declared variable order. Variables are numbered by slot, and each slot has three adjacent
// BDD variables: p, p' and, for composing relations, p''.
#ifndef DELBENCH_LAYOUT_H
#define DELBENCH_LAYOUT_H

#include "buddy/operations.h"

typedef enum { COPY_PLAIN, COPY_PRIMED, COPY_DOUBLE_PRIMED, COPIES_PER_SLOT } Copy;

static inline int slot_var(uint32_t slot, Copy copy) {
    return (int)(slot * COPIES_PER_SLOT + copy);
}

static inline uint32_t var_slot(int var) {
    return (uint32_t)var / COPIES_PER_SLOT;
}

static inline Copy var_copy(int var) {
    return (Copy)(var % COPIES_PER_SLOT);
}

// What buddy_open() needs for that many slots.
static inline BuddyConfig layout_config(size_t slot_count) {
    return (BuddyConfig){.var_count = (slot_count ? slot_count : 1) * COPIES_PER_SLOT};
}

#endif

// Bit sets as plain arrays of words. A state is the set of its true variables.
#ifndef DELBENCH_BITS_H
#define DELBENCH_BITS_H

#include "util/pool.h"

// Never zero, so that even an empty vocabulary has a state to point at.
static inline size_t bits_words(size_t bits) {
    return bits ? (bits + 63) / 64 : 1;
}

static inline uint64_t *bits_new(Pool *pool, size_t bits) {
    return POOL_ARRAY(pool, uint64_t, bits_words(bits));
}

static inline bool bits_get(const uint64_t *set, size_t bit) {
    return set[bit / 64] >> (bit % 64) & 1;
}

static inline void bits_put(uint64_t *set, size_t bit, bool value) {
    const uint64_t mask = (uint64_t)1 << (bit % 64);
    set[bit / 64] = value ? set[bit / 64] | mask : set[bit / 64] & ~mask;
}

#endif

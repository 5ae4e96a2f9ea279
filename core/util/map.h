// A growing hash table from 64-bit keys to 32-bit values, for memoising.
#ifndef DELBENCH_MAP_H
#define DELBENCH_MAP_H

#include "util/pool.h"

typedef struct {
    uint64_t key;
    uint32_t value;
    bool used;
} MapSlot;

// `(Map){.pool = pool}` is an empty map.
typedef struct {
    Pool *pool;
    MapSlot *slots;
    size_t count, capacity;
} Map;

static inline uint64_t map_pair(uint32_t first, uint32_t second) {
    return (uint64_t)first << 32 | second;
}

bool map_get(const Map *map, uint64_t key, uint32_t *value);
void map_put(Map *map, uint64_t key, uint32_t value);
// Empties the map and gives its memory back.
void map_clear(Map *map);

#endif

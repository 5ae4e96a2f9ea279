#include "util/map.h"

#include "util/hash.h"

static MapSlot *find(const Map *map, uint64_t key) {
    size_t at = hash_mix(0, key ^ key >> 29) & (map->capacity - 1);
    while (map->slots[at].used && map->slots[at].key != key)
        at = (at + 1) & (map->capacity - 1);
    return &map->slots[at];
}

static void grow(Map *map) {
    const Map old = *map;
    const size_t capacity = old.capacity ? old.capacity * 2 : 16;
    map->slots = POOL_ARRAY(map->pool, MapSlot, capacity);
    map->capacity = capacity;
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].used)
            *find(map, old.slots[i].key) = old.slots[i];
    pool_release(old.slots);
}

bool map_get(const Map *map, uint64_t key, uint32_t *value) {
    if (map->count == 0)
        return false;
    const MapSlot *slot = find(map, key);
    if (slot->used)
        *value = slot->value;
    return slot->used;
}

void map_put(Map *map, uint64_t key, uint32_t value) {
    if (map->count * 3 >= map->capacity * 2)
        grow(map);
    MapSlot *slot = find(map, key);
    map->count += !slot->used;
    *slot = (MapSlot){key, value, true};
}

void map_clear(Map *map) {
    pool_release(map->slots);
    *map = (Map){.pool = map->pool};
}

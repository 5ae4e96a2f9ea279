// A priority queue: the lowest cost first, and among equals the highest item.
#ifndef DELBENCH_HEAP_H
#define DELBENCH_HEAP_H

#include "util/pool.h"

typedef struct {
    double cost;
    uint32_t item;
} HeapEntry;

typedef VECTOR(HeapEntry) Heap;

void heap_push(Heap *heap, Pool *pool, HeapEntry entry);
// The heap must not be empty.
HeapEntry heap_pop(Heap *heap);

#endif

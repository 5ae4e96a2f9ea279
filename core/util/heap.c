#include "util/heap.h"

static bool precedes(HeapEntry a, HeapEntry b) {
    return a.cost < b.cost || (a.cost == b.cost && a.item > b.item);
}

void heap_push(Heap *heap, Pool *pool, HeapEntry entry) {
    VECTOR_PUSH(pool, *heap, entry);
    size_t at = heap->count - 1;
    for (; at > 0 && precedes(entry, heap->items[(at - 1) / 2]); at = (at - 1) / 2)
        heap->items[at] = heap->items[(at - 1) / 2];
    heap->items[at] = entry;
}

HeapEntry heap_pop(Heap *heap) {
    HeapEntry *entries = heap->items;
    const size_t count = --heap->count;
    const HeapEntry best = entries[0], last = entries[count];
    size_t at = 0;
    for (size_t child = 1; child < count; at = child, child = 2 * at + 1) {
        child += child + 1 < count && precedes(entries[child + 1], entries[child]);
        if (!precedes(entries[child], last))
            break;
        entries[at] = entries[child];
    }
    entries[at] = last;
    return best;
}

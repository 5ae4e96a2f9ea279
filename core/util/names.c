#include "util/names.h"

#include "util/hash.h"
#include "util/text.h"

#include <string.h>

enum { LONGEST_COMPARED = 64, MOST_LISTED = 16 };

static uint32_t *slot_of(const Names *names, const char *name, size_t length) {
    const size_t mask = names->slot_count - 1;
    for (size_t at = hash_bytes(name, length) & mask;; at = (at + 1) & mask) {
        if (names->slots[at] == 0)
            return &names->slots[at];
        const char *other = names->items[names->slots[at] - 1];
        size_t same = 0;
        while (same < length && other[same] && other[same] == name[same])
            same++;
        if (same == length && other[same] == '\0')
            return &names->slots[at];
    }
}

uint32_t names_find(const Names *names, const char *name, size_t length) {
    return names->count ? *slot_of(names, name, length) - 1 : NAME_MISSING;
}

static void grow(Names *names, Pool *pool) {
    const size_t slot_count = names->slot_count ? names->slot_count * 2 : 8;
    names->items = pool_resize(pool, names->items, slot_count / 2, sizeof *names->items);
    uint32_t *slots = POOL_ARRAY(pool, uint32_t, slot_count);
    pool_release(names->slots);
    names->slots = slots;
    names->slot_count = slot_count;
    for (uint32_t i = 0; i < names->count; i++)
        *slot_of(names, names->items[i], strlen(names->items[i])) = i + 1;
}

bool names_add(Names *names, Pool *pool, const char *name, size_t length) {
    if (names->count == names->slot_count / 2)
        grow(names, pool);
    uint32_t *slot = slot_of(names, name, length);
    if (*slot)
        return false;
    names->items[names->count] = pool_string(pool, name, length);
    *slot = ++names->count;
    return true;
}

static bool same_letter(char a, char b) {
    return a == b || ((a | 0x20) == (b | 0x20) && (a | 0x20) >= 'a' && (a | 0x20) <= 'z');
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

// Edit distance, blind to case, with a swap of neighbours counted as one edit.
static size_t distance(const char *a, const char *b) {
    const size_t rows = strnlen(a, LONGEST_COMPARED), columns = strnlen(b, LONGEST_COMPARED);
    size_t cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            size_t best = i + j;
            if (i && j)
                best = smaller(cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]),
                               smaller(cost[i - 1][j], cost[i][j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                best = smaller(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = best;
        }
    return cost[rows][columns];
}

const char *nearest_name(const char *word, const char *const *candidates, size_t count) {
    const size_t length = strlen(word);
    const char *nearest = NULL;
    size_t best = length < 2 ? 1 : (length + 1) / 3 + 1;
    for (size_t i = 0; i < count; i++) {
        size_t edits = distance(word, candidates[i]);
        const size_t shared = smaller(length, strlen(candidates[i]));
        if (edits > 1 && shared >= 3 && strncmp(word, candidates[i], shared) == 0)
            edits = 1; // an abbreviation, or a longer form
        if (edits < best) {
            best = edits;
            nearest = candidates[i];
        }
    }
    return nearest;
}

// U+0300 to U+036F, near enough: as macOS spells accented letters in file names.
static bool has_combining_accent(const char *name) {
    return strpbrk(name, "\xcc\xcd") != NULL;
}

const char *name_hint(Pool *pool, const char *word, const char *const *candidates, size_t count) {
    const char *nearest = nearest_name(word, candidates, count);
    bool combining = has_combining_accent(word);
    for (size_t i = 0; i < count && !nearest; i++)
        combining =
            combining || (has_combining_accent(candidates[i]) && candidates[i][0] == word[0]);
    if (combining || (nearest && has_combining_accent(nearest)))
        return "; an accent is written as a separate code point here or in the declaration, so "
               "names that look alike differ: save the file in Unicode form NFC";
    if (nearest)
        return text_format(pool, "; did you mean '%.80s'?", nearest);
    Text hint = text_new(pool);
    text_add(&hint, count ? "; known: " : "; none is declared");
    for (size_t i = 0; i < count && i < MOST_LISTED; i++)
        text_printf(&hint, "%s%.40s", i ? ", " : "", candidates[i]);
    if (count > MOST_LISTED)
        text_printf(&hint, " and %zu more", count - MOST_LISTED);
    return hint.data;
}

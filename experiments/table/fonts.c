#include "experiments/table/fonts.h"

#include "experiments/system/process.h"
#include "experiments/table/escape.h"

#include <stdlib.h>
#include <string.h>

enum { CODE_POINTS = 0x110000, FIRST_UNCERTAIN = 0x180 };

// fc-list prints ranges in hexadecimal, such as "20-7e a0". Without it, hope for the best.
static void find_coverage(bool *is_covered) {
    Pool *pool = pool_child(guard_pool());
    const char *const words[] = {"fc-list", "--format", "%{charset}\n", NULL};
    const ProcessResult result = process_run(pool, &(Process){.words = words});
    if (!process_succeeded(&result))
        memset(is_covered, true, CODE_POINTS);
    for (char *next = result.out.data, *end; process_succeeded(&result); next = end) {
        const unsigned long first = strtoul(next, &end, 16);
        if (end == next)
            break;
        const unsigned long last = *end == '-' ? strtoul(end + 1, &end, 16) : first;
        if (first <= last && last < CODE_POINTS)
            memset(is_covered + first, true, last - first + 1);
    }
    pool_free(pool);
}

static bool has_font(uint32_t code) {
    static bool is_covered[CODE_POINTS], is_known;
    if (code < FIRST_UNCERTAIN)
        return true;
    if (!is_known)
        find_coverage(is_covered);
    is_known = true;
    return is_covered[code];
}

const char *drawable_text(Pool *pool, const char *text) {
    Text drawable = text_new(pool);
    bool is_changed = false;
    for (const char *next = text; *next;) {
        const Character character = next_printable(&next);
        if (has_font(character.code)) {
            text_add(&drawable, character.bytes);
        } else {
            text_printf(&drawable, "[U+%04X]", character.code);
            is_changed = true;
        }
    }
    if (is_changed)
        return drawable.data;
    pool_release(drawable.data);
    return text;
}

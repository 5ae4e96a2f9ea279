#include "experiments/report/compare.h"

#include "experiments/report/noise.h"
#include "experiments/report/order.h"
#include "experiments/report/sheet.h"
#include "experiments/report/summary.h"
#include "experiments/report/words.h"

#include <math.h>
#include <string.h>

static const double LEAST_MEGABYTES = 2;

typedef enum {
    SLOWER,
    FASTER,
    MORE_MEMORY,
    LESS_MEMORY,
    STATUS,
    OTHER_INSTANCE,
    ANSWER,
    KIND_COUNT
} Kind;

typedef struct {
    const ResultRow *old, *new;
    double factor; // at least 1
} Change;

typedef struct {
    Pool *pool;
    const Results *old, *new;
    const CompareOptions *options;
    VECTOR(Change) changes[KIND_COUNT];
    size_t matched, timed, other_limits;
    double log_ratios;
} Differences;

static void note(Differences *found, Kind kind, const ResultRow *old, const ResultRow *new,
                 double ratio) {
    VECTOR_PUSH(found->pool, found->changes[kind], ((Change){old, new, fmax(ratio, 1 / ratio)}));
}

static void compare_figures(Differences *found, const ResultRow *old, const ResultRow *new) {
    const double share = found->options->share, ratio = new->seconds / old->seconds;
    found->timed++;
    found->log_ratios += log(ratio);
    // Between two versions of one engine, a slower start is a change like any other.
    ResultRow before = *old, after = *new;
    before.is_startup = after.is_startup = false;
    before.startup = after.startup = NAN;
    if (time_gap(&before, &after, share) == GAP_REAL)
        note(found, ratio > 1 ? SLOWER : FASTER, old, new, ratio);
    const double least = fmin(old->megabytes, new->megabytes);
    const double growth = new->megabytes - old->megabytes;
    if (least > 0 && fabs(growth) > fmax(LEAST_MEGABYTES, share * least))
        note(found, growth > 0 ? MORE_MEMORY : LESS_MEMORY, old, new,
             new->megabytes / old->megabytes);
}

// A spreadsheet may have rounded a hash that looks like a number, which then tells nothing.
static bool is_intact_hash(const char *hash) {
    return *hash && !hash[strspn(hash, "0123456789abcdef")];
}

static void compare_rows(Differences *found, const ResultRow *old, const ResultRow *new) {
    found->matched++;
    if (is_intact_hash(old->instance_hash) && is_intact_hash(new->instance_hash) &&
        strlen(old->instance_hash) == strlen(new->instance_hash) &&
        strcmp(old->instance_hash, new->instance_hash) != 0) {
        note(found, OTHER_INSTANCE, old, new, 1);
        return;
    }
    found->other_limits += order(old->time_limit, new->time_limit) != 0 ||
                           order(old->memory_limit, new->memory_limit) != 0;
    if (row_has_answer(old) && row_has_answer(new) && !answers_agree(old->answer, new->answer))
        note(found, ANSWER, old, new, 1);
    if (old->outcome != new->outcome)
        note(found, STATUS, old, new, 1);
    else if (old->outcome == OUTCOME_SOLVED)
        compare_figures(found, old, new);
}

static void write_key(Text *key, const Results *results, const ResultInstance *instance) {
    const char *family = results->families[instance->family].name;
    text_truncate(key, 0);
    text_printf(key, "%zu %s%s", strlen(family), family, instance->label);
}

static void match_rows(Differences *found) {
    Names keys = {0};
    Text key = text_new(found->pool);
    for (size_t i = 0; i < found->old->instance_count; i++) {
        write_key(&key, found->old, &found->old->instances[i]);
        names_add(&keys, found->pool, key.data, key.size);
    }
    for (size_t i = 0; i < found->new->instance_count; i++) {
        const ResultInstance *instance = &found->new->instances[i];
        write_key(&key, found->new, instance);
        const uint32_t match = names_find(&keys, key.data, key.size);
        for (size_t k = 0; match != NAME_MISSING && k < instance->row_count; k++) {
            const char *engine = found->new->engines.items[instance->rows[k].engine];
            const ResultRow *old =
                results_row(&found->old->instances[match],
                            names_find(&found->old->engines, engine, strlen(engine)));
            if (old)
                compare_rows(found, old, &instance->rows[k]);
        }
    }
}

static const char *describe(Pool *pool, Kind kind, const ResultRow *row, const ResultRow *other) {
    if (kind == SLOWER || kind == FASTER)
        return duration_text(pool, row->seconds);
    if (kind == MORE_MEMORY || kind == LESS_MEMORY)
        return text_format(pool, "%s MB", figure_text(pool, row->megabytes));
    if (kind == STATUS && row->outcome == OUTCOME_SOLVED)
        return text_format(pool, "ok (%s%s)", duration_text(pool, row->seconds),
                           is_near_miss(row, other, NOISE_SHARE) ? ", near the limit" : "");
    if (kind == STATUS || !row_has_answer(row))
        return outcome_name(row->outcome);
    return answer_excerpt(pool, row->answer, other->answer);
}

static int largest_first(const void *left, const void *right) {
    const Change *a = left, *b = right;
    return a->factor != b->factor ? order(b->factor, a->factor)
                                  : (a->new > b->new) - (a->new < b->new);
}

static void add_list(Text *out, const Differences *found, Kind kind) {
    static const char *const titles[] = {
        "Slower",         "Faster",         "More memory",
        "Less memory",    "Changed status", "Not compared, because the instance itself changed",
        "Changed answers"};
    static const char *const header[] = {"family", "instance", "engine", "old", "new", "factor"};
    const size_t count = found->changes[kind].count;
    if (count == 0)
        return;
    const bool has_factor = kind <= LESS_MEMORY;
    Pool *pool = pool_child(found->pool);
    Table table = table_new(pool, header, COUNT_OF(header) - !has_factor);
    qsort(found->changes[kind].items, count, sizeof(Change), largest_first);
    for (size_t i = 0; i < count; i++) {
        const Change *change = &found->changes[kind].items[i];
        const ResultInstance *instance = &found->new->instances[change->new->instance];
        table_add(&table, found->new->families[instance->family].name);
        table_add(&table, instance->label);
        table_add(&table, found->new->engines.items[change->new->engine]);
        table_add(&table, describe(pool, kind, change->old, change->new));
        table_add(&table, describe(pool, kind, change->new, change->old));
        if (has_factor)
            table_addf(&table, "%s×", figure_text(pool, change->factor));
    }
    summary_add_table(out, text_format(pool, "%s (%zu)", titles[kind], count), &table,
                      found->options->most_rows);
    pool_free(pool);
}

static bool same_processors(const Names *old, const Names *new) {
    for (size_t i = 0; i<old->count &&new->count> 0; i++)
        if (old->count != new->count ||
            names_find(new, old->items[i], strlen(old->items[i])) == NAME_MISSING)
            return false;
    return true;
}

static void add_totals(Text *out, const Differences *found) {
    Pool *pool = found->pool;
    const Results *old = found->old, *new = found->new;
    text_printf(out, "%s matched; %zu only in the old results and %zu only in the new.\n",
                counted(pool, found->matched, "row", "rows"), old->row_count - found->matched,
                new->row_count - found->matched);
    if (!same_processors(&old->cpus, &new->cpus))
        summary_add_line(out, text_format(pool, "The processors differ: %s, then %s.",
                                          listed(pool, old->cpus.items, old->cpus.count),
                                          listed(pool, new->cpus.items, new->cpus.count)));
    if (found->other_limits)
        text_printf(out, "The limits differ in %s.\n",
                    counted(pool, found->other_limits, "row", "rows"));
    const size_t slower = found->changes[SLOWER].count, faster = found->changes[FASTER].count;
    if (found->timed)
        text_printf(out,
                    "Time: %zu slower, %zu faster, %zu within noise; new/old is %s (geometric "
                    "mean).\n",
                    slower, faster, found->timed - slower - faster,
                    figure_text(pool, exp(found->log_ratios / (double)found->timed)));
    text_printf(out, "%s and %s changed.\n",
                counted(pool, found->changes[STATUS].count, "status", "statuses"),
                counted(pool, found->changes[ANSWER].count, "answer", "answers"));
}

Comparison results_compare(Pool *pool, const Results *old, const Results *new,
                           const CompareOptions *options) {
    Differences found = {pool, old, new, .options = options};
    match_rows(&found);
    if (found.matched == 0)
        fail(DELBENCH_BAD_INPUT, "%s and %s have no family, instance and engine in common",
             old->path, new->path);
    Comparison comparison = {text_new(pool), found.changes[ANSWER].count};
    for (Kind kind = 0; kind < KIND_COUNT; kind++)
        add_list(&comparison.text, &found, kind);
    add_totals(&comparison.text, &found);
    return comparison;
}

#include "experiments/runner/verdict.h"

#include "experiments/runner/progress.h"
#include "experiments/system/files.h"
#include "experiments/table/table.h"

#include <stdio.h>
#include <string.h>

static void check_instance_rows(Pool *pool, const Row *const *rows, size_t count,
                                const Row **checked) {
    for (size_t i = 0; i < count; i++) {
        if (row_status(rows[i]) != STATUS_OK)
            continue;
        size_t agreeing = 0, differing = 0;
        const Row *other = NULL;
        for (size_t k = 0; k < count; k++) {
            if (row_status(rows[k]) != STATUS_OK)
                continue;
            const bool agrees = rows_agree(rows[i], rows[k], COLUMN_ANSWER);
            agreeing += agrees;
            differing += !agrees;
            other = other || agrees ? other : rows[k];
        }
        if (!other)
            return;
        Row *marked = row_copy(pool, rows[i]);
        row_add_flag(marked, pool, FLAG_DISAGREEMENT);
        row_conclude(marked, pool, agreeing > differing ? STATUS_OK : STATUS_WRONG,
                     "%s answers '%.200s' instead", row_cell(other, COLUMN_ENGINE),
                     row_cell(other, COLUMN_ANSWER));
        checked[i] = marked;
    }
}

RowList cross_check(Pool *pool, const RowList *rows) {
    RowList checked = {0};
    for (size_t i = 0; i < rows->count; i++)
        VECTOR_PUSH(pool, checked, rows->items[i]);
    for (size_t start = 0, end = 0; start < rows->count; start = end) {
        const Row *first = rows->items[start];
        while (end < rows->count && rows_share_instance(first, rows->items[end]))
            end++;
        check_instance_rows(pool, rows->items + start, end - start, checked.items + start);
    }
    return checked;
}

enum { TALLY_MISSING = STATUS_COUNT, TALLY_UNSUPPORTED, TALLY_COUNT };

typedef struct {
    size_t counts[TALLY_COUNT];
} Tally;

static size_t tally_of(const Row *row) {
    if (row_has_flag(row, FLAG_MISSING))
        return TALLY_MISSING;
    return row_has_flag(row, FLAG_UNSUPPORTED) ? TALLY_UNSUPPORTED : row_status(row);
}

static void print_tallies(Pool *pool, const RowList *rows) {
    Names engines = {0};
    VECTOR(Tally) tallies = {0};
    for (size_t i = 0; i < rows->count; i++) {
        const char *engine = row_cell(rows->items[i], COLUMN_ENGINE);
        if (names_add(&engines, pool, engine, strlen(engine)) || !tallies.items)
            VECTOR_PUSH(pool, tallies, (Tally){{0}});
        tallies.items[names_find(&engines, engine, strlen(engine))]
            .counts[tally_of(rows->items[i])]++;
    }
    const char *header[TALLY_COUNT + 1] = {"engine", [TALLY_MISSING + 1] = FLAG_MISSING,
                                           [TALLY_UNSUPPORTED + 1] = FLAG_UNSUPPORTED};
    for (Status status = 0; status < STATUS_COUNT; status++)
        header[status + 1] = status_name(status);
    Table table = table_new(pool, header, COUNT_OF(header));
    for (size_t i = 0; i < tallies.count; i++) {
        table_add(&table, engines.items[i]);
        for (size_t k = 0; k < TALLY_COUNT; k++)
            table_addf(&table, "%zu", tallies.items[i].counts[k]);
    }
    Text text = text_new(pool);
    table_write_plain(&text, &table);
    fputs(text.data, stdout);
}

bool publish_verdict(ResultStore *store, const RowList *rows) {
    enum { MOST_SHOWN = 20 };
    Pool *pool = guard_pool();
    const RowList checked = cross_check(pool, rows);
    const size_t superseded = store_publish_superseded(store, rows);
    store_publish(store, &checked);
    size_t failures = 0;
    for (size_t i = 0; i < checked.count; i++) {
        const Status status = row_status(checked.items[i]);
        if ((status == STATUS_WRONG || status == STATUS_ERROR) && failures++ < MOST_SHOWN)
            fprintf(stderr, "delbench: %s\n", row_summary(pool, checked.items[i]));
    }
    if (failures > MOST_SHOWN)
        fprintf(stderr, "delbench: and %zu more rows like these\n", failures - MOST_SHOWN);
    if (superseded)
        fprintf(stderr,
                "warning: %zu earlier rows are for other instances, engines, builds or limits, or "
                "were retried; they are kept in %s\n",
                superseded, path_join(pool, store->folder, "superseded.csv"));
    print_tallies(pool, &checked);
    printf("%zu rows in %s\n", checked.count, path_join(pool, store->folder, "results.csv"));
    return failures == 0;
}

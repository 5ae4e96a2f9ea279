#include "experiments/runner/progress.h"

#include "experiments/table/escape.h"

#include <stdio.h>

const char *row_summary(Pool *pool, const Row *row) {
    Text line = text_new(pool), safe = text_new(pool);
    text_printf(&line, "%s %s, %s: %s", row_cell(row, COLUMN_FAMILY),
                row_cell(row, COLUMN_INSTANCE), row_cell(row, COLUMN_ENGINE),
                row_cell(row, COLUMN_STATUS));
    double seconds, kilobytes;
    if (parse_decimal(row_cell(row, COLUMN_MEDIAN_S), &seconds))
        text_printf(&line, ", %.2f %s", seconds < 1 ? seconds * 1e3 : seconds,
                    seconds < 1 ? "ms" : "s");
    if (parse_decimal(row_cell(row, COLUMN_PEAK_RSS_KB), &kilobytes))
        text_printf(&line, ", %.1f MB", kilobytes / 1024);
    if (row->cells[COLUMN_FLAGS])
        text_printf(&line, " [%s]", row->cells[COLUMN_FLAGS]);
    if (row->cells[COLUMN_NOTE])
        text_printf(&line, ": %s", row->cells[COLUMN_NOTE]);
    escape_plain(&safe, line.data);
    return safe.data;
}

void print_progress(const Row *row, size_t done, size_t total) {
    const int width = snprintf(NULL, 0, "%zu", total);
    fprintf(stderr, "[%*zu/%zu] %s\n", width, done, total, row_summary(guard_pool(), row));
}

#include "experiments/report/summary.h"

#include "experiments/table/escape.h"

void summary_add_line(Text *out, const char *line) {
    escape_plain(out, line);
    text_add(out, "\n");
}

void summary_add_table(Text *out, const char *title, const Table *table, size_t most_rows) {
    const size_t rows = table_row_count(table) - 1;
    if (rows == 0)
        return;
    Table top = *table;
    if (rows > most_rows)
        top.cells.count = (most_rows + 1) * table->column_count;
    summary_add_line(out, title);
    table_write_plain(out, &top);
    if (rows > most_rows)
        text_printf(out, "and %zu more\n", rows - most_rows);
    text_add(out, "\n");
}

#include "experiments/table/table.h"

#include <string.h>

Table table_new(Pool *pool, const char *const *header, size_t column_count) {
    Table table = {.pool = pool, .column_count = column_count};
    for (size_t i = 0; i < column_count; i++)
        table_add(&table, header[i]);
    return table;
}

void table_add(Table *table, const char *cell) {
    VECTOR_PUSH(table->pool, table->cells, pool_string(table->pool, cell, strlen(cell)));
}

void table_addf(Table *table, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *cell = text_vformat(table->pool, format, arguments);
    va_end(arguments);
    table_add(table, cell);
    pool_release(cell);
}

size_t table_row_count(const Table *table) {
    return table->cells.count / table->column_count;
}

const char *const *table_row(const Table *table, size_t row) {
    return table->cells.items + row * table->column_count;
}

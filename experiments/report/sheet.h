// The cells of results.csv by column, and its numbers however a spreadsheet has spelt them.
#ifndef DELBENCH_REPORT_SHEET_H
#define DELBENCH_REPORT_SHEET_H

#include "experiments/runner/columns.h"
#include "experiments/table/csv.h"

typedef struct {
    Csv csv;
    size_t positions[COLUMN_COUNT];
    char decimal_mark;
} Sheet;

Sheet sheet_read(Pool *pool, const char *path);
// Empty if the file has no such column.
const char *sheet_text(const Sheet *sheet, size_t row, Column column);
// Whether none of the known columns is filled in.
bool sheet_row_is_blank(const Sheet *sheet, size_t row);
// NaN for an empty cell. Fails on anything else that is not plainly one number.
double sheet_number(const Sheet *sheet, size_t row, Column column);

// Whether two answers are the same, but for what a spreadsheet does to one: it writes `true` in
// capitals, and rounds a long count to a form such as 5.36E+28.
bool answers_agree(const char *first, const char *second);

#endif

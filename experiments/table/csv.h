// RFC 4180 CSV. A cell that a spreadsheet would take for a formula is written with an apostrophe
// before it, which reading removes again.
#ifndef DELBENCH_CSV_H
#define DELBENCH_CSV_H

#include "experiments/table/table.h"
#include "io/source.h"

// Appends one record, with its CRLF.
void csv_write_row(Text *out, const char *const *cells, size_t count);
void csv_write(Text *out, const Table *table);

typedef struct {
    Table table;
    const char *label;
    VECTOR(size_t) lines; // where each row of the table starts in the file
    char separator;
} Csv;

// Also takes what spreadsheets save: semicolons or tabs, a "sep=" line, empty rows and unnamed
// columns. The header is the first record; or, if `heading` is not NULL, the first with that cell
// in any letter case, which skips a title. Line ends inside a cell come back as LF.
Csv csv_read(Pool *pool, const Source *source, const char *heading);

// Fails with the file, the row's line and the message.
_Noreturn void csv_fail(const Csv *csv, size_t row, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif

// Text for the terminal.
#ifndef DELBENCH_REPORT_SUMMARY_H
#define DELBENCH_REPORT_SUMMARY_H

#include "experiments/table/table.h"

enum { SUMMARY_ROWS = 30 };

void summary_add_line(Text *out, const char *line);
// The title, at most `most_rows` rows and a blank line; nothing if the table has no rows.
void summary_add_table(Text *out, const char *title, const Table *table, size_t most_rows);

#endif

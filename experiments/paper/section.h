// One part of the reproduction: its checks, its tables and its plots.
#ifndef DELBENCH_PAPER_SECTION_H
#define DELBENCH_PAPER_SECTION_H

#include "experiments/paper/paper.h"
#include "experiments/table/plot.h"

typedef VECTOR(const char *) Strings;

typedef struct {
    const PaperOptions *options;
    Pool *pool;
    const char *text; // one paragraph for the reader
    size_t checks;
    Strings mismatches;
    Strings tables; // file names
    VECTOR(Plot *) plots;
} Section;

// Each runs inside a guard_run() of its own.
#define SECTION(name, title) void section_##name(Section *section);
#include "experiments/paper/sections.def"
#undef SECTION

// Counts a check, and records the message if it does not hold. Returns `holds`.
bool section_expect(Section *section, bool holds, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
// The same for a computed number, called `what` at size `n`.
bool section_expect_number(Section *section, const char *what, uint32_t n, uint64_t found,
                           uint64_t expected);
// The cell that says whether a row's checks held.
const char *verdict_cell(bool holds);
void table_add_count(Table *table, uint64_t count);

// Saves the table in every format and lists it in the index.
void section_table(Section *section, const char *name, const Table *table);
// The same for raw measurements, which the index leaves out.
void section_raw_table(Section *section, const char *name, const Table *table);
// NAME.svg and NAME.pdf, by plots/paper_SCRIPT.gp from the data block $data.
Plot *section_plot(Section *section, const char *name, const char *script, const Table *data);

#endif

#include "experiments/paper/section.h"

#include "experiments/system/files.h"

#include <inttypes.h>

bool section_expect(Section *section, bool holds, const char *format, ...) {
    section->checks++;
    if (holds)
        return true;
    va_list arguments;
    va_start(arguments, format);
    const char *message = text_vformat(section->pool, format, arguments);
    va_end(arguments);
    VECTOR_PUSH(section->pool, section->mismatches, message);
    return false;
}

bool section_expect_number(Section *section, const char *what, uint32_t n, uint64_t found,
                           uint64_t expected) {
    return section_expect(section, found == expected,
                          "%s at n = %u: found %" PRIu64 ", expected %" PRIu64, what, n, found,
                          expected);
}

const char *verdict_cell(bool holds) {
    return holds ? "ok" : "MISMATCH";
}

void table_add_count(Table *table, uint64_t count) {
    table_addf(table, "%" PRIu64, count);
}

void section_raw_table(Section *section, const char *name, const Table *table) {
    table_save(table, path_join(section->pool, section->options->folder, name));
}

void section_table(Section *section, const char *name, const Table *table) {
    section_raw_table(section, name, table);
    VECTOR_PUSH(section->pool, section->tables, text_format(section->pool, "%s.csv", name));
}

Plot *section_plot(Section *section, const char *name, const char *script, const Table *data) {
    Pool *pool = section->pool;
    Plot *plot = POOL_OBJECT(pool, Plot);
    *plot = plot_new(pool, text_format(pool, "plots/paper_%s.gp", script),
                     path_join(pool, section->options->folder, name));
    plot_data(plot, "data", data);
    VECTOR_PUSH(pool, section->plots, plot);
    return plot;
}

#include "experiments/system/files.h"
#include "experiments/table/csv.h"

void table_save(const Table *table, const char *stem) {
    static const struct {
        const char *extension;
        void (*write)(Text *out, const Table *table);
    } forms[] = {{"csv", csv_write}, {"md", table_write_markdown}, {"tex", table_write_latex}};
    Pool *pool = pool_child(table->pool);
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        Text text = text_new(pool);
        forms[i].write(&text, table);
        write_file(text_format(pool, "%s.%s", stem, forms[i].extension), text.data, text.size);
    }
    pool_free(pool);
}

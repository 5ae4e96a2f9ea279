// FOLDER/machine.json as a table, whatever keys it has.
#include "experiments/report/html.h"
#include "experiments/report/page.h"
#include "experiments/system/files.h"
#include "io/json.h"

#include <string.h>

static void add_value(Table *table, const char *name, json_t *value) {
    Pool *pool = table->pool;
    const char *key;
    size_t index;
    json_t *part;
    if (json_is_object(value)) {
        json_object_foreach(value, key, part) {
            if (*name || strcmp(key, "format") != 0)
                add_value(table, text_format(pool, "%s%s%s", name, *name ? " / " : "", key), part);
        }
    } else if (json_is_array(value)) {
        json_array_foreach(value, index, part) {
            add_value(table,
                      json_array_size(value) > 1 ? text_format(pool, "%s %zu", name, index + 1)
                                                 : name,
                      part);
        }
    } else {
        table_add(table, name);
        table_add(table, json_is_string(value)
                             ? json_string_value(value)
                             : json_text(pool, value, JSON_ENCODE_ANY | JSON_REAL_PRECISION(10)));
    }
}

void page_add_machine(Text *page, const char *folder) {
    const char *path = path_join(page->pool, folder, "machine.json");
    if (!path_exists(path))
        return;
    const Source source = source_read(page->pool, path);
    const JsonNode root = json_read(&source);
    json_expect_object(&root);
    Table table = TABLE_NEW(page->pool, "property", "value");
    add_value(&table, "", root.value);
    html_table(page, &table, NULL);
}

#include "experiments/table/csv.h"

#include "experiments/table/escape.h"

#include <string.h>
#include <strings.h>

enum { MOST_TITLE_LINES = 20 };
static const char SEPARATORS[] = ",;\t|";

// Apostrophes are looked through, so that a cell that already starts with one is guarded again
// and no two cells are written alike.
static bool looks_like_formula(const char *cell) {
    cell += strspn(cell, "' ");
    return *cell && strchr("=+-@\t\r\n", *cell);
}

static bool is_negative_number(const char *cell) {
    double value;
    return cell[0] == '-' && parse_decimal(cell, &value);
}

static void write_cell(Text *out, const char *cell) {
    const size_t size = strlen(cell);
    const bool is_padded = size && (space_length(cell) || cell[size - 1] == ' ');
    const bool quoted = strpbrk(cell, ",;\t\"\r\n") || is_padded;
    if (quoted)
        text_add(out, "\"");
    if (looks_like_formula(cell) && !is_negative_number(cell))
        text_add(out, "'");
    while (*cell) {
        const Character character = next_character(&cell);
        text_add(out, character.code == '"' ? "\"\"" : character.bytes);
    }
    if (quoted)
        text_add(out, "\"");
}

void csv_write_row(Text *out, const char *const *cells, size_t count) {
    size_t filled = 0;
    for (size_t i = 0; i < count; i++) {
        if (i)
            text_add(out, ",");
        write_cell(out, cells[i]);
        filled += *cells[i] != '\0';
    }
    // Without a quoted cell, a row of empty ones would be read as a blank line.
    text_add(out, filled ? "\r\n" : "\"\"\r\n");
}

void csv_write(Text *out, const Table *table) {
    for (size_t row = 0; row < table_row_count(table); row++)
        csv_write_row(out, table_row(table, row), table->column_count);
}

typedef struct {
    Pool *pool;
    const Source *source;
    const char *next;
    size_t line;
    char separator;
    Text cell;
    VECTOR(const char *) record;
    bool record_is_blank;
} Reader;

static void skip_padding(Reader *reader) {
    while (*reader->next == ' ')
        reader->next++;
}

static void read_quoted(Reader *reader) {
    const char *opening = reader->next++;
    for (;;) {
        const size_t length = strcspn(reader->next, "\"\n");
        text_add_bytes(&reader->cell, reader->next, length);
        reader->next += length;
        const char stop = *reader->next;
        if (!stop)
            source_fail(reader->source, (size_t)(opening - reader->source->text),
                        "this quoted cell never ends; is the file cut short?");
        reader->next++;
        if (stop == '\n')
            reader->line++;
        else if (*reader->next == '"')
            reader->next++;
        else
            break;
        text_add_bytes(&reader->cell, &stop, 1);
    }
    skip_padding(reader);
    if (*reader->next && *reader->next != '\n' && *reader->next != reader->separator)
        source_fail(reader->source, (size_t)(reader->next - reader->source->text),
                    "text after a closing quote; a quote inside a cell must be doubled");
    reader->record_is_blank = false;
}

static void read_bare(Reader *reader) {
    size_t length = strcspn(reader->next, (const char[]){reader->separator, '\n', '\0'});
    const char *start = reader->next;
    reader->next += length;
    while (length && start[length - 1] == ' ')
        length--;
    text_add_bytes(&reader->cell, start, length);
    reader->record_is_blank &= length == 0;
}

static void read_record(Reader *reader) {
    reader->record.count = 0;
    reader->record_is_blank = true;
    for (bool more = true; more;) {
        text_truncate(&reader->cell, 0);
        skip_padding(reader);
        if (*reader->next == '"')
            read_quoted(reader);
        else
            read_bare(reader);
        const char *cell = reader->cell.data;
        const size_t guard = cell[0] == '\'' && looks_like_formula(cell);
        VECTOR_PUSH(reader->pool, reader->record,
                    *cell ? pool_string(reader->pool, cell + guard, reader->cell.size - guard)
                          : "");
        more = *reader->next == reader->separator;
        reader->line += *reader->next == '\n';
        reader->next += *reader->next != '\0';
    }
}

// The commonest separator outside quotes in the record at `text`.
static char guess_separator(const char *text) {
    size_t counts[sizeof SEPARATORS] = {0}, best = 0;
    for (bool quoted = false; *text && (quoted || *text != '\n'); text++) {
        quoted ^= *text == '"';
        const char *found = quoted ? NULL : strchr(SEPARATORS, *text);
        if (found)
            counts[found - SEPARATORS]++;
    }
    // A bar is taken only for want of the others: the writer does not quote it.
    for (size_t i = 1; SEPARATORS[i]; i++)
        if (counts[i] > counts[best] && (SEPARATORS[i] != '|' || !counts[best]))
            best = i;
    return SEPARATORS[best];
}

static bool is_header(const Reader *reader, const char *heading) {
    for (size_t i = 0; heading && i < reader->record.count; i++)
        if (strcasecmp(reader->record.items[i], heading) == 0)
            return true;
    return !heading && !reader->record_is_blank;
}

// Leaves the header in the reader's record, and returns its line.
static size_t find_header(Reader *reader, const char *heading) {
    for (size_t titles = 0; *reader->next && titles < MOST_TITLE_LINES;) {
        const size_t line = reader->line;
        const bool is_hint = strncasecmp(reader->next, "sep=", 4) == 0;
        reader->separator = guess_separator(reader->next);
        read_record(reader);
        if (!is_hint && is_header(reader, heading))
            return line;
        titles += !reader->record_is_blank;
    }
    if (heading)
        fail(DELBENCH_BAD_INPUT, "%s:1: no header row with a column '%s'", reader->source->label,
             heading);
    fail(DELBENCH_BAD_INPUT, "%s:1: no header row; the file is empty", reader->source->label);
}

Csv csv_read(Pool *pool, const Source *source, const char *heading) {
    Reader reader = {pool, source, source->text, .line = 1, .cell = text_new(pool)};
    Csv csv = {.label = source->label};
    const size_t header_line = find_header(&reader, heading);
    VECTOR_PUSH(pool, csv.lines, header_line);
    size_t columns = reader.record.count;
    while (columns > 1 && !*reader.record.items[columns - 1])
        columns--;
    csv.table = table_new(pool, reader.record.items, columns);
    csv.separator = reader.separator;
    const size_t header_cells = reader.record.count;
    while (*reader.next) {
        const size_t line = reader.line;
        read_record(&reader);
        const size_t count = reader.record.count;
        if (reader.record_is_blank)
            continue;
        VECTOR_PUSH(pool, csv.lines, line);
        // Even an empty cell too many is refused: a cell that was split pushes one there.
        if (count < columns || count > header_cells)
            csv_fail(&csv, csv.lines.count - 1, "%zu cell%s, but the header has %zu; %s", count,
                     count == 1 ? "" : "s", columns,
                     count < columns ? "is the row cut short?"
                                     : "a cell that holds the separator needs quotes");
        for (size_t i = 0; i < columns; i++)
            VECTOR_PUSH(pool, csv.table.cells, reader.record.items[i]);
    }
    return csv;
}

void csv_fail(const Csv *csv, size_t row, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *message = text_vformat(guard_pool(), format, arguments);
    va_end(arguments);
    fail(DELBENCH_BAD_INPUT, "%s:%zu: %s", csv->label, csv->lines.items[row], message);
}

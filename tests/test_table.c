// CSV, escaping and the renderings of a table.
#include "support/checking.h"

#include "experiments/table/csv.h"
#include "experiments/table/escape.h"
#include "util/random.h"

#include <inttypes.h>
#include <string.h>

static void expect_text(const char *actual, const char *expected) {
    if (strcmp(actual, expected) != 0)
        fail(DELBENCH_INTERNAL_ERROR, "got:\n%s\nexpected:\n%s", actual, expected);
}

static Csv read_text(const char *text, const char *heading) {
    const Source source = source_decode(guard_pool(), text, strlen(text), "t.csv");
    return csv_read(guard_pool(), &source, heading);
}

static const char *rendered(void (*write)(Text *, const Table *), const Table *table) {
    Text out = text_new(guard_pool());
    write(&out, table);
    return out.data;
}

static void formulas_are_guarded(void *data) {
    (void)data;
    const Table table = TABLE_NEW(guard_pool(), "=1+1", "+a", "-a", "@a", " =a", "'=a", "'a",
                                  "-1.5", "a,b", "a\"b", "a\nb", "a;b", "\xff");
    expect_text(rendered(csv_write, &table),
                "'=1+1,'+a,'-a,'@a,\"' =a\",''=a,'a,-1.5,\"a,b\",\"a\"\"b\",\"a\nb\",\"a;b\","
                "\uFFFD\r\n");
}

static void any_table_reads_back(void *data) {
    (void)data;
    static const char *const pieces[] = {"=", "+", "-", "@",  "'",  "\"", ",",      ";",
                                         "|", " ", "1", "\t", "\n", "é",  "\u00A0", "a"};
    static const char *const header[] = {"x", "y", "z"};
    for (uint64_t seed = 0; seed < 500; seed++) {
        Random random = {seed};
        Table table = table_new(guard_pool(), header, 1 + random_below(&random, 3));
        for (size_t i = 0; i < 4 * table.column_count; i++) {
            Text cell = text_new(guard_pool());
            for (uint32_t length = random_below(&random, 4); length > 0; length--)
                text_add(&cell, pieces[random_below(&random, COUNT_OF(pieces))]);
            table_add(&table, cell.data);
        }
        const Table back = read_text(rendered(csv_write, &table), NULL).table;
        bool is_same = back.cells.count == table.cells.count;
        for (size_t i = 0; is_same && i < table.cells.count; i++)
            is_same = strcmp(back.cells.items[i], table.cells.items[i]) == 0;
        if (!is_same)
            fail(DELBENCH_INTERNAL_ERROR, "seed %" PRIu64 ":\n%s", seed,
                 rendered(csv_write, &table));
    }
}

static void spreadsheet_forms_read_alike(void *data) {
    (void)data;
    static const char *const forms[] = {"a,b\n1,\"x,y\"",
                                        "\uFEFFa;b\r\n1;x,y\r\n",
                                        "a\tb\r1\tx,y\r",
                                        "sep=;\na;b\n1;x,y\n",
                                        "\na , b\n\n 1 , \"x,y\" \n,\n",
                                        "a,b,,\n1,\"x,y\",,\n",
                                        "\"a\",\"b\"\n\"1\",\"x,y\"\n"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        const Csv csv = read_text(forms[i], NULL);
        expect_text(rendered(csv_write, &csv.table), "a,b\r\n1,\"x,y\"\r\n");
    }
    const Csv titled = read_text("Run of May, second try\n\nA;b\n1;2\n", "a");
    expect_text(rendered(csv_write, &titled.table), "A,b\r\n1,2\r\n");
}

static void read_only(void *text) {
    read_text(text, NULL);
}

static void faults_name_their_line(void *data) {
    (void)data;
    static char cases[][2][48] = {{"a,b\n\"1\n2\",3\n4\n", "t.csv:4: 1 cell, but the header has 2"},
                                  {"a,b\n1,5,\n", "t.csv:2: 3 cells, but the header has 2"},
                                  {"a,b\n1,\"2\n", "t.csv:2:3: this quoted cell never ends"},
                                  {"a,b\n\"1\"x,2\n", "t.csv:2:4: text after a closing quote"},
                                  {"\n\n", "t.csv:1: no header row"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        DelbenchError error;
        guard_try(read_only, cases[i][0], &error);
        error.message[strlen(cases[i][1])] = '\0';
        expect_text(error.message, cases[i][1]);
    }
}

static void names_stay_text(void *data) {
    (void)data;
    Table table = TABLE_NEW(guard_pool(), "name", "n");
    table_add(&table, "[a_b] <i>&|\\\n%");
    table_add(&table, "12");
    table_add(&table, "τ 知\x1b");
    table_addf(&table, "%d", 3);
    expect_text(rendered(table_write_plain, &table),
                "name             n\n[a_b] <i>&|\\ %  12\nτ 知              3\n");
    expect_text(
        rendered(table_write_markdown, &table),
        "| name | n |\n| --- | --: |\n| \\[a\\_b\\] \\<i\\>\\&\\|\\\\ % | 12 |\n| τ 知  | 3 |\n");
    expect_text(
        rendered(table_write_latex, &table),
        "% Needs \\usepackage{booktabs}.\n\\begin{tabular}{lr}\n\\toprule\nname & n \\\\\n"
        "\\midrule\n{[}a\\_b{]} \\textless{}i\\textgreater{}\\&\\textbar{}\\textbackslash{} "
        "\\% & 12 \\\\\n$\\tau$ {[U+77E5]}  & 3 \\\\\n\\bottomrule\n\\end{tabular}\n");
    Text html = text_new(guard_pool());
    escape_html(&html, "<a b=\"c\">&'");
    expect_text(html.data, "&#60;a b=&#34;c&#34;&#62;&#38;&#39;");
    expect_text(shortened(guard_pool(), "ééééabcdef", 5), "éé…ef");
}

static void run_case(void **state) {
    DelbenchError error;
    if (guard_try(*(GuardedWork *)*state, NULL, &error) != DELBENCH_OK)
        fail_msg("%s", error.message);
}

#define CASE(work)                                                                                 \
    {                                                                                              \
#work, run_case, NULL, NULL, &(GuardedWork) {                                              \
            work                                                                                   \
        }                                                                                          \
    }

int main(void) {
    const struct CMUnitTest tests[] = {CASE(formulas_are_guarded), CASE(any_table_reads_back),
                                       CASE(spreadsheet_forms_read_alike),
                                       CASE(faults_name_their_line), CASE(names_stay_text)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

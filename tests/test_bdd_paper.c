// What random instances seldom reach. tests/test_engines_agree.c has those.
#include "support/checking.h"

#include <stdio.h>
#include <stdlib.h>

static const char TINY_TABLE[] = "first-nodes=1 cache-ratio=1000 collect-eagerly=1";

static void assert_both_tables(const char *text, const char *expected) {
    assert_answers(text, "bdd-paper", expected);
    DelbenchInstance *instance = must_parse(text);
    char *answers = answers_of(instance, "bdd-paper", TINY_TABLE);
    assert_string_equal(answers, expected);
    free(answers);
    delbench_instance_free(instance);
}

// The law holds at {e} only because e stays true under K, also inside the events that it uses.
static void event_variables_stay_fixed_in_their_law(void **state) {
    (void)state;
    assert_both_tables(
        "{\"vars\": [\"p\"], \"agents\": {\"a\": {\"relation\": \"Top\"}},"
        "\"events\": {\"inner\": {\"vars\": [\"e\"], \"law\": \"~e\", \"change\": {\"p\": \"e\"}},"
        "\"outer\": {\"vars\": [\"e\"], \"law\": \"<inner {}> [a ?! p] K a (e & ~p)\"}},"
        "\"queries\": [{\"ask\": \"count\", \"formula\": \"<outer {e}> Top\"},"
        "{\"ask\": \"count\", \"formula\": \"<outer {}> Top\"}]}",
        "2; 0");
}

static void changes_read_the_old_values(void **state) {
    (void)state;
    assert_both_tables("{\"vars\": [\"p\", \"q\"], \"agents\": {\"a\": {\"observes\": [\"p\"]}},"
                       "\"events\": {\"swap\": {\"change\": {\"p\": \"q\", \"q\": \"p\"}}},"
                       "\"queries\": [{\"ask\": \"where\", \"formula\": \"[swap] (p & ~q)\"},"
                       "{\"ask\": \"valid\", \"formula\": \"[swap] (Kw a q & ~Kw a p)\"},"
                       "{\"ask\": \"valid\", \"formula\": \"[swap] [swap] Kw a p\"}]}",
                       "1 {q}; true; true");
}

static void shared_defines_are_translated_once(void **state) {
    (void)state;
    char *text = NULL;
    size_t size = 0;
    FILE *out = open_memstream(&text, &size);
    assert_non_null(out);
    fputs("{\"vars\": [\"p\", \"q\"], \"agents\": {\"a\": {\"observes\": []}},"
          "\"define\": {\"d0\": \"K a p\"",
          out);
    for (int i = 1; i <= 200; i++)
        fprintf(out, ", \"d%d\": \"<! p> $d%d & [?! q] <! p> $d%d\"", i, i - 1, i - 1);
    fputs("}, \"queries\": [{\"ask\": \"where\", \"formula\": \"$d200\"}]}", out);
    assert_int_equal(fclose(out), 0);
    assert_both_tables(text, "2 {p} {p q}");
    free(text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(event_variables_stay_fixed_in_their_law),
        cmocka_unit_test(changes_read_the_old_values),
        cmocka_unit_test(shared_defines_are_translated_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

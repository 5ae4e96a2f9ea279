// Answers worked out by hand, for the engines that look at single states.
#include "tests/support/checking.h"
#include "util/pool.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    const char *engine, *settings;
} RUNS[] = {
    {"pspace-paper", NULL}, {"pspace", NULL},
    {"pspace", "lanes=0"},  {"pspace", "lanes=0 frames=0 cache-entries=1"},
    {"mental", NULL},       {"mental", "lanes=0 frames=0 prune=0"},
    {"kripke", NULL},       {"kripke", "lanes=0 frames=0 reuse=0"},
};

// To spare the backslashes, backticks stand for double quotes.
static void expect(const char *text, const char *expected) {
    char *json = strdup(text);
    for (char *tick = json; (tick = strchr(tick, '`'));)
        *tick = '"';
    DelbenchInstance *instance = must_parse(json);
    for (size_t i = 0; i < COUNT_OF(RUNS); i++) {
        char *answers = answers_of(instance, RUNS[i].engine, RUNS[i].settings);
        if (strcmp(answers, expected) != 0)
            fail_msg("%s %s answers\n  %s\ninstead of\n  %s", RUNS[i].engine,
                     RUNS[i].settings ? RUNS[i].settings : "", answers, expected);
        free(answers);
    }
    delbench_instance_free(instance);
    free(json);
}

#define WHERE(formula) "{`ask`: `where`, `formula`: `" formula "`}"
#define COUNT(formula) "{`ask`: `count`, `formula`: `" formula "`}"
#define VALID(formula) "{`ask`: `valid`, `formula`: `" formula "`}"
#define AT(state, formula) "{`ask`: `true`, `state`: [" state "], `formula`: `" formula "`}"

// clang-format off

// After "one is muddy" a lone muddy child knows. After a silent round, only both can be muddy.
static void muddy_children(void **state) {
    (void)state;
    expect("{`vars`: [`p`, `q`], `agents`: {`a`: {`observes`: [`q`]}, `b`: {`observes`: [`p`]}},"
           "`queries`: ["
           WHERE("<! p | q> Kw a p") ","
           WHERE("<! p | q> <! ~Kw a p & ~Kw b q> Top") ","
           AT("`p`, `q`", "[! p | q] [! ~Kw a p & ~Kw b q] K a p") ","
           VALID("[?! p iff q] Kw a p") ","
           VALID("[! p & ~K a p] (p & ~K a p)") "]}",
           "1 {p}; 1 {p q}; true; true; false");
}

// a leads from {} to {p} to {p q}, and from there nowhere. {q} is no state.
static void relations_need_not_be_serial(void **state) {
    (void)state;
    expect("{`vars`: [`p`, `q`], `law`: `q -> p`,"
           "`agents`: {`a`: {`relation`: `~q & p' & (q' iff p)`}}, `queries`: ["
           WHERE("K a Bot") ","
           WHERE("K a K a Bot") ","
           WHERE("a comknow that q") ","
           WHERE("a comknow whether q") ","
           COUNT("a comknow that p") ","
           WHERE("<! ~q> K a Bot") "]}",
           "1 {p q}; 2 {p} {p q}; 2 {p} {p q}; 2 {p} {p q}; 3; 1 {p}");
}

// The states lie on a path: {} -a- {q} -b- {p q}.
static void groups(void **state) {
    (void)state;
    expect("{`vars`: [`p`, `q`], `law`: `p -> q`,"
           "`agents`: {`a`: {`observes`: [`p`]}, `b`: {`program`: `change(p)`},"
           "           `c`: {`relation`: `Top`}}, `queries`: ["
           WHERE("K a ~p & K b ~p") ","
           COUNT("(a,b) comknow that ~p") ","
           COUNT("<! ~(q & ~p)> (a,b) comknow whether p") ","
           VALID("(a,b,c) distknow whether (p, q)") ","
           WHERE("(b,c) distknow whether p") ","
           VALID("[a ?! q] (Kw a q & ~Kw c q & K c Kw a q)") ","
           WHERE("<c ! p> K c q") "]}",
           "1 {}; 0; 2; true; 1 {}; true; 1 {p q}");
}

// `via` passes through {q}, which is no state. `back` is related to whatever p <- q turns into
// the source, so it has successors only where p and q agree.
static void programs(void **state) {
    (void)state;
    expect("{`vars`: [`p`, `q`], `law`: `q -> p`, `agents`: {"
           "`via`: {`program`: `?~p ; q <- Top ; p <- q`},"
           "`back`: {`program`: `inv(p <- q)`},"
           "`meet`: {`program`: `change(p) cap (change(p, q) ; ?p)`},"
           "`late`: {`program`: `change(p, q) ; p <- Top ; ?~q ; change(p)`}}, `queries`: ["
           WHERE("~K via ~(p & q)") ","
           WHERE("K back Bot") ","
           WHERE("~Kw back p") ","
           WHERE("K meet (p & ~q)") ","
           VALID("K late ~q & ~Kw late p") "]}",
           "1 {}; 1 {p}; 1 {}; 2 {} {p}; true");
}

static void changes_read_old_values(void **state) {
    (void)state;
    expect("{`vars`: [`p`, `q`], `agents`: {`a`: {`observes`: [`p`]}},"
           "`events`: {`swap`: {`change`: {`p`: `q`, `q`: `p`}}}, `queries`: ["
           WHERE("[swap] (p & ~q)") ","
           VALID("[swap] (Kw a q & ~Kw a p)") ","
           VALID("[swap] [swap] Kw a p") ","
           WHERE("<swap> <! p> K a (p & q)") ","
           WHERE("[swap] Exists q (p & q)") "]}",
           "1 {q}; true; true; 1 {p q}; 2 {q} {p q}");
}

// Anne sees whether the marble moves. Sally takes it that it stays, and Pat that it moves.
static void event_relations(void **state) {
    (void)state;
    expect("{`vars`: [`box`], `law`: `~box`,"
           "`agents`: {`anne`: {`observes`: []}, `sally`: {`observes`: []},"
           "           `pat`: {`observes`: []}, `out`: {`observes`: []}},"
           "`events`: {`move`: {`vars`: [`m`], `change`: {`box`: `box | m`}, `agents`: {"
           "  `anne`: {`observes`: [`m`]}, `sally`: {`relation`: `~m'`},"
           "  `pat`: {`program`: `m <- Top`}}}}, `queries`: ["
           AT("", "[move {m}] (box & K anne box & K anne K sally ~box & ~Kw out box)") ","
           AT("", "[move] K pat box") ","
           AT("", "[move] box") ","
           AT("", "<move> box") ","
           AT("", "[move {}] (sally,pat) distknow that Bot") ","
           AT("", "[move {m}] [move {}] (K anne box & K sally ~box)") "]}",
           "true; true; false; true; true; true");
}

// Under K and in an announcement, e keeps the value of the actual event.
static void event_variables_stay_fixed(void **state) {
    (void)state;
    expect("{`vars`: [`p`, `q`], `agents`: {`a`: {`observes`: [`p`]}}, `events`: {"
           "`sure`: {`vars`: [`e`], `law`: `K a (e iff p)`},"
           "`told`: {`vars`: [`e`], `law`: `<! e iff q> Kw a q`},"
           "`both`: {`vars`: [`e`], `law`: `<told {}> K a e`}}, `queries`: ["
           WHERE("<sure {e}> Top") ","
           WHERE("<told {}> Top") ","
           VALID("<told> ~Kw a q") ","
           COUNT("<both {e}> Top") ","
           COUNT("<both {}> Top") "]}",
           "2 {p} {p q}; 2 {} {p}; true; 2; 0");
}

// Seven variables fill a cube of more than one word. Of the 128 valuations, 127 are states.
// With a, b and c false, x knows that one of d to g holds: 15 states.
static void beyond_one_block(void **state) {
    (void)state;
    expect("{`vars`: [`a`, `b`, `c`, `d`, `e`, `f`, `g`], `law`: `OR(a, b, c, d, e, f, g)`,"
           "`agents`: {`x`: {`observes`: [`a`, `b`, `c`]}, `y`: {`observes`: [`g`]}}, `queries`: ["
           COUNT("K x OR(d, e, f, g)") ","
           COUNT("EXACTLY 2 (K x a, K y g, Kw y a)") ","
           COUNT("[?! XOR(a, g)] Kw y a") "]}",
           "15; 32; 127");
}

static void degenerate_models(void **state) {
    (void)state;
    expect("{`vars`: [], `agents`: {`a`: {`observes`: []}}, `queries`: ["
           WHERE("K a Top") "," VALID("K a Bot") "]}",
           "1 {}; false");
    expect("{`vars`: [`p`], `law`: `p & ~p`, `agents`: {`a`: {`observes`: []}}, `queries`: ["
           COUNT("a comknow that p") "," VALID("K a Bot") "]}",
           "0; true");
}

// clang-format on

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(muddy_children),
        cmocka_unit_test(relations_need_not_be_serial),
        cmocka_unit_test(groups),
        cmocka_unit_test(programs),
        cmocka_unit_test(changes_read_old_values),
        cmocka_unit_test(event_relations),
        cmocka_unit_test(event_variables_stay_fixed),
        cmocka_unit_test(beyond_one_block),
        cmocka_unit_test(degenerate_models),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

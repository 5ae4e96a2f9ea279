// The paper's table of complexity classes, with measurements beside each cell.
#include "experiments/paper/growth.h"
#include "experiments/paper/ladder.h"
#include "experiments/paper/survey.h"

static const double QUICK_TIMEOUT = 0.05, FULL_TIMEOUT = 1;
// What is cheaper than this is mostly start-up, and enters no fit.
static const double FITTED_SECONDS = 0.005, FITTED_BYTES_RATIO = 4;
// Memory counts as flat if it stayed below this while the time grew.
static const double FLAT_BYTES_RATIO = 2;

typedef enum { KRIPKE, SYMBOLIC, SUCCINCT } Representation;

static const char *const representation_names[] = {"Kripke", "symbolic", "succinct"};

static const struct {
    Representation representation;
    const char *engine;
} columns[] = {{KRIPKE, "kripke"}, {SYMBOLIC, "bdd"}, {SYMBOLIC, "pspace"}, {SUCCINCT, "mental"}};

// Quoted from the paper, which leaves succinct S5 open.
static const char *paper_class(const Logic *logic, Representation representation) {
    if (representation == KRIPKE && logic->language != LANGUAGE_DEL)
        return "in P";
    return representation == SUCCINCT && logic->s5 ? "–" : "PSPACE";
}

static Features features_at(Section *section, const Logic *logic, uint32_t n, AccessKind agents) {
    Pool *pool = section->pool;
    return instance_features(instance_from_text(pool, logic_instance(pool, logic, n, agents)));
}

static void add_family(Section *section, Table *table, const Logic *logic) {
    const uint32_t n = 2 * logic->smallest;
    const AccessKind ways[] = {ACCESS_PROGRAM, symbolic_access(logic)};
    Features features = {0};
    bool holds = true;
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        features = features_at(section, logic, n, ways[i]);
        holds &= section_expect(section,
                                features.language == logic->language && features.s5 == logic->s5 &&
                                    features.access_kinds == 1U << ways[i],
                                "%s n=%u as=%s is not an instance of %s in that representation",
                                logic->family, n, access_word(ways[i]), logic->name);
    }
    table_add(table, logic->name);
    table_add(table, logic->family);
    const uint32_t counts[] = {n, features.knowledge, features.announcements, features.events};
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        table_add_count(table, counts[i]);
    table_add(table, features.s5 ? "yes" : "no");
    table_add(table, verdict_cell(holds));
}

static void add_runs(Table *table, const Ladder *ladder, const Rung *rungs, size_t count) {
    for (const Rung *rung = rungs; count-- > 0; rung++) {
        table_add(table, ladder->logic->name);
        table_add(table, ladder->engine);
        table_add_count(table, rung->n);
        table_addf(table, "%.0f", rung->input_size);
        table_add(table, status_name(rung->run.status));
        add_seconds(table, &rung->run, rung->run.seconds);
        add_measured(table, &rung->run, rung->run.bytes);
        add_measured(table, &rung->run, rung->run.peak_rss_kb);
    }
}

static void add_growth(Table *table, Growth growth, const char *otherwise) {
    if (growth.points < FEWEST_FITTED) {
        table_add(table, otherwise);
        table_add(table, otherwise);
        return;
    }
    table_addf(table, "%.1f", growth.degree);
    table_addf(table, "%.2f", growth.factor);
}

static void add_fits(Table *table, Pool *pool, const Rung *rungs, size_t count) {
    Sample *times = POOL_ARRAY(pool, Sample, count), *sizes = POOL_ARRAY(pool, Sample, count);
    for (size_t i = 0; i < count; i++) {
        times[i] = (Sample){rungs[i].n, rungs[i].input_size, rungs[i].run.seconds};
        sizes[i] = (Sample){rungs[i].n, rungs[i].input_size, (double)rungs[i].run.bytes};
    }
    const Growth time = growth_fit(times, count, FITTED_SECONDS);
    const bool flat =
        time.points >= FEWEST_FITTED && sizes[count - 1].cost < FLAT_BYTES_RATIO * sizes[0].cost;
    add_growth(table, time, "–");
    add_growth(table, growth_fit(sizes, count, FITTED_BYTES_RATIO * sizes[0].cost),
               flat ? "flat" : "–");
}

static void add_summary(Section *section, Table *table, const Ladder *ladder,
                        Representation representation) {
    const size_t count = ladder->solved.count;
    if (!section_expect(section, count > 0, "%s solved no instance of %s", ladder->engine,
                        ladder->logic->family))
        return;
    const Rung *largest = &ladder->solved.items[count - 1];
    table_add(table, ladder->logic->name);
    table_add(table, representation_names[representation]);
    table_add(table, ladder->engine);
    table_add(table, paper_class(ladder->logic, representation));
    table_addf(table, "%u%s", largest->n, ladder->failed.count ? "" : "+");
    table_addf(table, "%.0f", largest->input_size);
    add_fits(table, section->pool, ladder->solved.items, count);
}

static Plot *plot_cost(Section *section, const char *name, const char *cost, const Table *runs) {
    Plot *plot = section_plot(section, name, "overview", runs);
    plot_string(plot, "cost", cost);
    plot_number(plot, "width", 8);
    plot_number(plot, "height", 5.4);
    return plot;
}

static const char *explanation(Pool *pool, double timeout) {
    Text text = text_new(pool);
    text_add(&text, "These measurements illustrate the theorems and do not prove them: a class is "
                    "about the worst case and every algorithm, and a row is one family on one "
                    "engine. The class is quoted from the paper (PSPACE is PSPACE-complete; – is "
                    "not given). The families are");
    for (size_t i = 0; i < LOGICS; i++)
        text_printf(&text, "%s %s: %s", i ? ";" : "", logics[i].name, logics[i].summary);
    text_printf(
        &text,
        ". The second table counts their distinct operators and checks that each uses its "
        "logic. Every size is run once, for at most %g s and %d MB; + means that no run "
        "met a limit. Input is the file's bytes at the largest n solved, plus, for a Kripke "
        "model, one byte for each world and variable. Growth is fitted in two ways: the "
        "cost goes like input^degree, or is multiplied by the factor for each step of n. "
        "Fits leave out runs below %g ms, or below %g times the memory of the smallest run, "
        "and are – with fewer than %d points. Memory is flat if it stayed below %g times that of "
        "the smallest run. The cache of mental grows up to a fixed size, which shows as growth "
        "here.",
        timeout, PAPER_MEMORY_MB, FITTED_SECONDS * 1000, FITTED_BYTES_RATIO, FEWEST_FITTED,
        FLAT_BYTES_RATIO);
    return text.data;
}

void section_overview(Section *section) {
    Pool *pool = section->pool;
    const double timeout = section->options->quick ? QUICK_TIMEOUT : FULL_TIMEOUT;
    Table summary = TABLE_NEW(pool, "logic", "models", "engine", "class", "largest n", "input",
                              "time degree", "time factor", "memory degree", "memory factor");
    Table families = TABLE_NEW(pool, "logic", "family", "n", "K", "announcements", "events",
                               "equivalences", "check");
    Table runs = TABLE_NEW(pool, "logic", "engine", "n", "input", "status", "seconds", "bytes",
                           "peak_rss_kb");
    for (const Logic *logic = logics; logic < logics + LOGICS; logic++) {
        add_family(section, &families, logic);
        for (size_t i = 0; i < COUNT_OF(columns); i++) {
            const Representation representation = columns[i].representation;
            Ladder ladder = {.logic = logic,
                             .engine = columns[i].engine,
                             .agents = representation == SUCCINCT ? ACCESS_PROGRAM
                                                                  : symbolic_access(logic),
                             .explicit_model = representation == KRIPKE,
                             .timeout = timeout,
                             .fitted_seconds = FITTED_SECONDS};
            ladder_climb(section, &ladder);
            add_summary(section, &summary, &ladder, representation);
            add_runs(&runs, &ladder, ladder.solved.items, ladder.solved.count);
            add_runs(&runs, &ladder, ladder.failed.items, ladder.failed.count);
        }
    }
    section_table(section, "overview", &summary);
    section_table(section, "overview_families", &families);
    section_raw_table(section, "overview_runs", &runs);
    plot_number(plot_cost(section, "overview_time", "seconds", &runs), "fitted_from",
                FITTED_SECONDS);
    plot_cost(section, "overview_memory", "bytes", &runs);
    section->text = explanation(pool, timeout);
}

// The trade-off between time and space, on the announcement of Bryant's formula.
#include "experiments/paper/measure.h"
#include "experiments/paper/workbench.h"

enum { FIRST_SIZE = 2, TIMEOUT_SECONDS = 300, BYTES_PER_NODE = 20 };

typedef struct {
    const char *name, *engine, *agents, *setting;
    uint32_t quick_size, full_size; // the printed algorithms try all 4^n valuations
} Method;

enum { BY_BDDS, BY_ALGORITHM_1, BY_ALGORITHM_2, BY_TUNED_SEARCH, METHODS };

// A first node table or a cache of the usual size would hide how memory grows.
static const Method methods[METHODS] = {
    [BY_BDDS] = {"bdd-paper", "bdd-paper", "observes", "first-nodes=100", 14, 20},
    [BY_ALGORITHM_1] = {"Algorithm 1", "pspace-paper", "observes", NULL, 9, 12},
    [BY_ALGORITHM_2] = {"Algorithm 2", "pspace-paper", "relation", NULL, 9, 12},
    [BY_TUNED_SEARCH] = {"pspace", "pspace", "observes", "cache-entries=256", 14, 20},
};

typedef struct {
    Measurement run;
    uint64_t length; // of the formula
} Point;

static Point measure_point(Section *section, const Method *method, uint32_t n) {
    if (n > (section->options->quick ? method->quick_size : method->full_size))
        return (Point){.run.status = STATUS_SKIPPED};
    Pool *pool = pool_child(section->pool);
    const char *parameters = text_format(pool, "order=bad hidden=%u as=%s", n, method->agents);
    const char *text = generated_text(pool, "bryant", n, parameters);
    const Trial trial = {text_format(pool, "bryant n=%u %s", n, parameters), text, method->engine,
                         method->setting, TIMEOUT_SECONDS};
    const Point point = {
        measure(section, &trial),
        small_formula_length(instance_from_text(pool, text)->queries.items[0].formula)};
    pool_free(pool);
    return point;
}

static bool check_point(Section *section, size_t method, uint32_t n, const Point *first,
                        const Point *point) {
    const Measurement *run = &point->run;
    const char *name = methods[method].name;
    if (run->status == STATUS_SKIPPED)
        return true;
    if (!section_expect(section, run->status == STATUS_OK, "%s at n = %u: %s", name, n,
                        status_name(run->status)))
        return false;
    const uint64_t nodes = (uint64_t)2 << n;
    if (method == BY_BDDS)
        return section_expect(section,
                              run->peak_nodes >= nodes && run->bytes >= nodes * BYTES_PER_NODE,
                              "%s at n = %u: less than the room for 2^(n+1) nodes", name, n);
    bool holds = section_expect(
        section, run->bytes > 0 && run->bytes * first->length <= first->run.bytes * point->length,
        "%s at n = %u: its memory grew faster than the formula", name, n);
    if (method == BY_TUNED_SEARCH)
        return holds;
    holds &= section_expect(section, run->algorithm == (method == BY_ALGORITHM_1 ? 1 : 2),
                            "%s at n = %u: the engine ran another algorithm", name, n);
    holds &= section_expect(section, run->max_depth > 0 && run->max_depth <= point->length,
                            "%s at n = %u: its depth is not within the formula's length", name, n);
    return holds;
}

void section_space(Section *section) {
    Table table =
        TABLE_NEW(section->pool, "n", "length", "BDD nodes", "BDD bytes", "Alg. 1 depth",
                  "Alg. 1 bytes", "Alg. 2 depth", "Alg. 2 bytes", "pspace bytes", "check");
    Table times = TABLE_NEW(section->pool, "n", methods[0].name, methods[1].name, methods[2].name,
                            methods[3].name);
    const Method *bdds = &methods[BY_BDDS];
    Point first[METHODS] = {0};
    for (uint32_t n = FIRST_SIZE;
         n <= (section->options->quick ? bdds->quick_size : bdds->full_size); n++) {
        bool holds = true;
        table_add_count(&times, n);
        table_add_count(&table, n);
        for (size_t method = 0; method < METHODS; method++) {
            const Point point = measure_point(section, &methods[method], n);
            const Measurement *run = &point.run;
            if (n == FIRST_SIZE)
                first[method] = point;
            holds &= check_point(section, method, n, &first[method], &point);
            if (method == BY_BDDS)
                table_add_count(&table, point.length);
            if (method != BY_TUNED_SEARCH)
                add_measured(&table, run, method == BY_BDDS ? run->peak_nodes : run->max_depth);
            add_measured(&table, run, run->bytes);
            add_seconds(&times, run, run->seconds);
        }
        table_add(&table, verdict_cell(holds));
    }
    section_table(section, "space", &table);
    section_raw_table(section, "space_seconds", &times);
    Plot *plot = section_plot(section, "space", "space", &table);
    plot_data(plot, "times", &times);
    plot_number(plot, "width", 7.5);
    section->text =
        "Bryant's formula over 2n variables is announced to an agent who does not observe the "
        "second half. The Boolean translation must hold at least 2^(n+1) nodes. The depth of "
        "Algorithms 1 and 2 must stay within the length of the formula, and their memory, like "
        "that "
        "of the tuned pspace engine, must grow no faster than that length. Bytes are each engine's "
        "own heap and stack at their peaks, with a small first node table and a small cache. The "
        "printed algorithms try all 4^n valuations, so they "
        "are run at fewer sizes.";
}

#include "experiments/report/report.h"

#include "experiments/report/figures.h"
#include "experiments/report/page.h"
#include "experiments/report/summary.h"
#include "experiments/report/words.h"
#include "experiments/system/files.h"

#include <string.h>

static void add_chosen_families(Study *study, const ReportOptions *options) {
    const Results *results = &study->results;
    Names names = {0};
    for (size_t i = 0; i < results->family_count; i++)
        names_add(&names, study->pool, results->families[i].name,
                  strlen(results->families[i].name));
    bool *is_chosen = POOL_ARRAY(study->pool, bool, results->family_count);
    for (size_t i = 0; i < options->family_count; i++) {
        const char *name = options->families[i];
        const uint32_t family = names_find(&names, name, strlen(name));
        if (family == NAME_MISSING)
            fail(DELBENCH_BAD_INPUT, "%s has no family '%s'%s", results->path, name,
                 name_hint(study->pool, name, names.items, names.count));
        is_chosen[family] = true;
    }
    for (size_t i = 0; i < results->family_count; i++) {
        if (options->family_count ? is_chosen[i] : i < options->most_families) {
            add_scaling_figures(study, &results->families[i]);
            study->families_drawn++;
        }
    }
}

static uint32_t choose_baseline(const Study *study, const char *name) {
    const Names *engines = &study->results.engines;
    if (!name)
        return study->scores.overall.tallies[0].engine;
    const uint32_t engine = names_find(engines, name, strlen(name));
    if (engine == NAME_MISSING)
        fail(DELBENCH_BAD_INPUT, "%s has no engine '%s'%s", study->results.path, name,
             name_hint(study->pool, name, engines->items, engines->count));
    return engine;
}

static void draw_figures(void *data) {
    const Study *study = data;
    Plot *plots = POOL_ARRAY(study->pool, Plot, study->figures.count);
    for (size_t i = 0; i < study->figures.count; i++)
        plots[i] = study->figures.items[i].plot;
    plots_draw(plots, study->figures.count);
}

static void save_tables(const Study *study, const NamedTable *tables, size_t count) {
    const char *folder = path_join(study->pool, study->folder, "tables");
    make_folders(folder);
    for (size_t i = 0; i < count; i++)
        table_save(&tables[i].table, path_join(study->pool, folder, tables[i].name));
}

static Text summarise(const Study *study) {
    Pool *pool = study->pool;
    Text out = text_new(pool);
    for (size_t i = 0; i < study->rankings.count; i++)
        summary_add_table(&out, study->rankings.items[i].title, &study->rankings.items[i].table,
                          SUMMARY_ROWS);
    summary_add_table(&out, study->winners.title, &study->winners.table, SUMMARY_ROWS);
    summary_add_table(&out, study->faults.title, &study->faults.table, SUMMARY_ROWS);
    // Faults come last, where a terminal leaves them in view.
    for (int kind = FINDING_CAVEAT; kind >= FINDING_FAULT; kind--)
        for (size_t i = 0; i < study->findings.count; i++)
            if ((int)study->findings.items[i].kind == kind)
                summary_add_line(&out, study->findings.items[i].text);
    text_printf(&out, "\nReport:  %s\nResults: %s\n", path_join(pool, study->folder, "index.html"),
                study->results.path);
    if (study->figures.count)
        text_printf(&out, "Plots:   %s (SVG, PDF, gnuplot)\n",
                    path_join(pool, study->folder, "plots"));
    text_printf(&out, "Tables:  %s (CSV, LaTeX, Markdown)\n",
                path_join(pool, study->folder, "tables"));
    if (path_exists(path_join(pool, study->folder, "paper/index.json")))
        text_printf(&out, "Paper:   %s\n", path_join(pool, study->folder, "paper"));
    return out;
}

Text report_write(Pool *pool, const char *folder, const ReportOptions *options) {
    if (path_is_file(folder))
        fail(DELBENCH_BAD_INPUT, "%s is a file; give the folder that holds results.csv", folder);
    Study study = {pool, folder,
                   .results = results_read(pool, path_join(pool, folder, "results.csv"))};
    study.scores = scores_compute(pool, &study.results);
    study_choose_styles(&study);
    study_add_tables(&study);
    study_add_findings(&study);
    study_add_paper_finding(&study);
    add_chosen_families(&study, options);
    for (size_t i = 0; i < study.scores.contests.count; i++)
        add_cactus_figure(&study, i);
    add_scatter_figures(&study, choose_baseline(&study, options->baseline));

    save_tables(&study, &study.winners, 1);
    save_tables(&study, &study.faults, 1);
    save_tables(&study, study.rankings.items, study.rankings.count);
    save_tables(&study, study.counts.items, study.counts.count);
    DelbenchError error;
    if (guard_try(draw_figures, &study, &error) != DELBENCH_OK) {
        const Finding finding = {FINDING_FAULT,
                                 text_format(pool, "The plots are missing: %s", error.message)};
        VECTOR_PUSH(pool, study.findings, finding);
        study.figures.count = 0;
    }
    const Text page = page_of_study(&study);
    const char *path = path_join(pool, folder, "index.html");
    write_file(path, page.data, page.size);
    if (error.status != DELBENCH_OK)
        fail(error.status, "%s\n%s was written without plots", error.message, path);
    return summarise(&study);
}

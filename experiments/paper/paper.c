#include "experiments/paper/section.h"

#include "experiments/system/files.h"
#include "experiments/table/escape.h"
#include "io/json.h"
#include "util/names.h"

#include <string.h>

enum { INDEX_FORMAT = 1, MISMATCHES_SHOWN = 5 };

typedef struct {
    const char *name, *title;
    void (*run)(Section *section);
} SectionKind;

static const SectionKind kinds[] = {
#define SECTION(name, title) {#name, title, section_##name},
#include "experiments/paper/sections.def"
#undef SECTION
};

typedef struct {
    const SectionKind *kind;
    Section section;
} SectionRun;

void paper_list_sections(FILE *out) {
    fputs("\nsections:\n", out);
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        fprintf(out, "  %-13s %s\n", kinds[i].name, kinds[i].title);
}

static void choose_sections(const PaperOptions *options, bool *chosen) {
    const char *names[COUNT_OF(kinds)];
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        names[i] = kinds[i].name;
        chosen[i] = options->only_count == 0;
    }
    for (size_t i = 0; i < options->only_count; i++) {
        size_t at = 0;
        while (at < COUNT_OF(kinds) && strcmp(names[at], options->only[i]) != 0)
            at++;
        if (at == COUNT_OF(kinds))
            fail(DELBENCH_BAD_INPUT, "unknown section '%s'%s", options->only[i],
                 name_hint(guard_pool(), options->only[i], names, COUNT_OF(kinds)));
        chosen[at] = true;
    }
}

static void run_section(void *data) {
    SectionRun *run = data;
    run->kind->run(&run->section);
}

static void draw_plots(void *data) {
    const Section *section = data;
    Plot *plots = POOL_ARRAY(section->pool, Plot, section->plots.count);
    for (size_t i = 0; i < section->plots.count; i++)
        plots[i] = *section->plots.items[i];
    plots_draw(plots, section->plots.count);
}

// Failed runs may leave nothing to draw, and that must not hide the mismatch.
static void draw_what_there_is(Section *section) {
    DelbenchError error;
    if (guard_try(draw_plots, section, &error) == DELBENCH_OK)
        return;
    if (section->mismatches.count == 0)
        fail_with(&error);
    fprintf(stderr, "delbench: warning: %s\n", error.message);
    for (; section->plots.count > 0; section->plots.count--) {
        const char *stem = section->plots.items[section->plots.count - 1]->stem;
        remove_path(text_format(section->pool, "%s.svg", stem));
        remove_path(text_format(section->pool, "%s.pdf", stem));
    }
}

static void print_verdict(const SectionRun *run) {
    const Section *section = &run->section;
    printf("%-8s  %s: %zu of %zu checks hold\n", verdict_cell(section->mismatches.count == 0),
           run->kind->title, section->checks - section->mismatches.count, section->checks);
    for (size_t i = 0; i < section->mismatches.count && i < MISMATCHES_SHOWN; i++)
        printf("          %s\n", section->mismatches.items[i]);
    fflush(stdout);
}

static json_t *string_array(Strings strings) {
    json_t *array = json_deferred(json_array());
    for (size_t i = 0; i < strings.count; i++) {
        // A checker's own message may hold any bytes.
        Text text = text_new(guard_pool());
        escape_plain(&text, strings.items[i]);
        if (json_array_append_new(array, json_string(text.data)) != 0)
            fail_out_of_memory();
    }
    return array;
}

static json_t *index_entry(const SectionRun *run) {
    const Section *section = &run->section;
    Strings plots = {0};
    for (size_t i = 0; i < section->plots.count; i++)
        VECTOR_PUSH(
            section->pool, plots,
            text_format(section->pool, "%s.svg", strrchr(section->plots.items[i]->stem, '/') + 1));
    return json_deferred(
        json_pack("{ss ss ss sb sI sO sO sO}", "name", run->kind->name, "title", run->kind->title,
                  "text", section->text, "ok", section->mismatches.count == 0, "checks",
                  (json_int_t)section->checks, "mismatches", string_array(section->mismatches),
                  "tables", string_array(section->tables), "plots", string_array(plots)));
}

bool paper_run(const PaperOptions *options) {
    Pool *pool = guard_pool();
    bool chosen[COUNT_OF(kinds)];
    choose_sections(options, chosen);
    make_folders(options->folder);
    // An earlier run's verdict must not stand beside the tables of one that was cut short.
    const char *index_path = path_join(pool, options->folder, "index.json");
    if (path_is_file(index_path))
        remove_path(index_path);

    json_t *entries = json_deferred(json_array());
    bool holds = true;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        if (!chosen[i])
            continue;
        SectionRun run = {&kinds[i], {.options = options, .pool = pool_child(pool)}};
        DelbenchError error;
        if (guard_run(NULL, run_section, &run, &error) != DELBENCH_OK)
            fail(error.status, "section %s: %s", kinds[i].name, error.message);
        print_verdict(&run);
        draw_what_there_is(&run.section);
        holds = holds && run.section.mismatches.count == 0;
        if (json_array_append(entries, index_entry(&run)) != 0)
            fail_out_of_memory();
        pool_free(run.section.pool);
    }
    const json_t *index = json_deferred(json_pack("{si sb sO}", "format", INDEX_FORMAT, "quick",
                                                  options->quick, "sections", entries));
    const char *text = text_format(pool, "%s\n", json_text(pool, index, JSON_INDENT(2)));
    write_file(index_path, text, strlen(text));
    return holds;
}

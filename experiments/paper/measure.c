#include "experiments/paper/measure.h"

#include "api/check.h"
#include "experiments/system/files.h"
#include "experiments/system/process.h"
#include "generators/family.h"
#include "io/json.h"
#include "io/read.h"

#include <string.h>
#include <unistd.h>

enum { CHECK_DIFFERS = 1, CHECK_LIMIT = 3 };

typedef struct {
    Section *section;
    const Trial *trial;
    Measurement found;
} Attempt;

static void unlink_file(void *path) {
    unlink(path);
}

static ProcessResult run_checker(Pool *pool, const PaperOptions *options, const Trial *trial) {
    char *path = text_format(pool, "%s/.instance-%ld.json", path_absolute(pool, options->folder),
                             (long)getpid());
    guard_defer(unlink_file, path);
    write_scratch_file(path, trial->text, strlen(trial->text));
    const char *words[] = {options->checker,
                           "check",
                           path,
                           "--json",
                           "--engine",
                           trial->engine,
                           "--memory",
                           text_format(pool, "%d", PAPER_MEMORY_MB),
                           trial->setting ? "--set" : NULL,
                           trial->setting,
                           NULL};
    const Limits limits = {trial->timeout, (size_t)PAPER_MEMORY_MB << 20};
    return process_run(pool, &(Process){.words = words, .limits = limits});
}

static bool all_as_expected(const json_t *report) {
    const json_t *results = json_object_get(report, "results");
    for (size_t i = 0; i < json_array_size(results); i++)
        if (!json_is_true(json_object_get(json_array_get(results, i), "matches_expect")))
            return false;
    return json_array_size(results) > 0;
}

static double stat_of(const json_t *report, const char *name) {
    return json_number_value(json_object_get(json_object_get(report, "stats"), name));
}

static uint64_t algorithm_of(const json_t *report) {
    const char *name =
        json_string_value(json_object_get(json_object_get(report, "stats"), "algorithm"));
    uint64_t number = 0;
    return name && parse_unsigned(name, &number) ? number : 0;
}

static Status status_of(const ProcessResult *result, const json_t *report) {
    if (result->end == PROCESS_TIMEOUT)
        return STATUS_TIMEOUT;
    const bool exited = result->end == PROCESS_EXITED;
    if (result->end == PROCESS_MEMOUT || (exited && result->code == CHECK_LIMIT))
        return STATUS_MEMOUT; // it was given no time limit of its own
    if (!exited || result->code > CHECK_DIFFERS || !report)
        return STATUS_ERROR;
    return result->code == 0 && all_as_expected(report) ? STATUS_OK : STATUS_WRONG;
}

static void attempt_trial(void *data) {
    Attempt *attempt = data;
    const Trial *trial = attempt->trial;
    Pool *pool = guard_pool();
    const ProcessResult result = run_checker(pool, attempt->section->options, trial);
    json_t *report = json_loadb(result.out.data, result.out.size, 0, NULL);
    if (report)
        json_deferred(report);
    const Status status = attempt->found.status = status_of(&result, report);
    if (status == STATUS_TIMEOUT || status == STATUS_MEMOUT)
        return;
    const char *problem = status == STATUS_WRONG       ? "gave a wrong answer"
                          : process_succeeded(&result) ? "printed no result"
                                                       : process_failure(pool, &result);
    if (!section_expect(attempt->section, status == STATUS_OK, "%s on %s: %s", trial->engine,
                        trial->label, problem))
        return;
    attempt->found = (Measurement){
        .status = status,
        .read_seconds = stat_of(report, "read_s"),
        .seconds = stat_of(report, "convert_s") + stat_of(report, "check_s"),
        .bytes = (uint64_t)(stat_of(report, "peak_bytes") + stat_of(report, "peak_stack_bytes")),
        .peak_rss_kb = result.peak_rss_kb,
        .peak_nodes = (uint64_t)stat_of(report, "peak_nodes"),
        .max_depth = (uint64_t)stat_of(report, "max_depth"),
        .algorithm = algorithm_of(report),
    };
}

Measurement measure(Section *section, const Trial *trial) {
    Attempt attempt = {.section = section, .trial = trial};
    DelbenchError error;
    if (guard_try(attempt_trial, &attempt, &error) != DELBENCH_OK)
        fail_with(&error);
    return attempt.found;
}

void add_measured(Table *table, const Measurement *run, uint64_t figure) {
    if (run->status == STATUS_OK)
        table_add_count(table, figure);
    else
        table_add(table, "");
}

void add_seconds(Table *table, const Measurement *run, double seconds) {
    if (run->status == STATUS_OK)
        table_addf(table, "%.6f", seconds);
    else
        table_add(table, "");
}

const Instance *instance_from_text(Pool *pool, const char *text) {
    const Source source = source_decode(pool, text, strlen(text), "a generated instance");
    return read_instance(pool, &source);
}

const char *generated_text(Pool *pool, const char *family, uint32_t n, const char *parameters) {
    Strings words = {0};
    VECTOR_PUSH(pool, words, text_format(pool, "n=%u", n));
    for (const char *at = parameters; *(at += strspn(at, " ")); at += strcspn(at, " "))
        VECTOR_PUSH(pool, words, pool_string(pool, at, strcspn(at, " ")));
    return family_generate(pool, family_find(family), words.items, words.count);
}

bool answers_as_expected(const Instance *instance, const char *engine) {
    Options options = options_default();
    options_set(&options, "engine", engine);
    Result *result = result_new(pool_child(guard_pool()), instance);
    DelbenchError error;
    if (check_instance(instance, &options, result, &error) != DELBENCH_OK)
        fail_with(&error);
    bool holds = instance->queries.count > 0;
    for (size_t i = 0; i < instance->queries.count; i++)
        holds = holds && result->outcomes[i].verdict == DELBENCH_AS_EXPECTED;
    pool_free(result->pool);
    return holds;
}

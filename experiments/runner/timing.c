#include "experiments/runner/timing.h"

#include "experiments/system/files.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

// For hyperfine itself, on top of the limits.
static const Limits ALLOWANCE = {.seconds = 1, .bytes = (size_t)32 << 20};

const char *hyperfine_version(Pool *pool) {
    enum { FIRST_WITHOUT_SHELL = 113 };
    static const char *const words[] = {"hyperfine", "--version", NULL};
    const ProcessResult result = process_run(pool, &(Process){.words = words});
    if (!process_succeeded(&result))
        fail(DELBENCH_IO_ERROR, "timing needs hyperfine 1.13 or later, which %s",
             process_failure(pool, &result));
    char *version = result.out.data + strcspn(result.out.data, "0123456789"), *rest;
    version[strcspn(version, "\n")] = '\0';
    const long major = strtol(version, &rest, 10);
    if (major * 100 + strtol(rest + (*rest == '.'), NULL, 10) < FIRST_WITHOUT_SHELL)
        fail(DELBENCH_IO_ERROR, "timing needs hyperfine 1.13 or later, not '%s'", version);
    return version;
}

// The first run has warmed the caches already; only short runs gain from more.
static size_t warmups_for(double seconds) {
    return seconds < 0.005 ? 3 : seconds < 0.05 ? 1 : 0;
}

static size_t runs_for(double seconds, Repetitions repetitions) {
    return (size_t)fmax((double)repetitions.least,
                        fmin((double)repetitions.most, repetitions.budget / seconds));
}

static double number_at(const JsonNode *object, const char *key) {
    const JsonNode node = json_required(object, key);
    return json_is_null(node.value) ? 0 : json_expect_number(&node);
}

static Timing read_export(Pool *pool, const char *path, int expected_exit) {
    const Source source = source_read(guard_pool(), path);
    const JsonNode root = json_read(&source), results = json_required(&root, "results");
    const JsonNode result = json_item(&results, 0), exits = json_required(&result, "exit_codes");
    Timing timing = {.runs = json_expect_array(&exits),
                     .median = number_at(&result, "median"),
                     .stddev = number_at(&result, "stddev"),
                     .min = number_at(&result, "min"),
                     .max = number_at(&result, "max"),
                     .cpu = number_at(&result, "user") + number_at(&result, "system")};
    for (size_t i = 0; i < timing.runs; i++) {
        const json_t *status = json_item(&exits, i).value;
        if (!json_is_integer(status) || json_integer_value(status) != expected_exit)
            timing.problem =
                text_format(pool, "the first run exited with status %d, but repetition %zu with %s",
                            expected_exit, i + 1, json_text(pool, status, JSON_ENCODE_ANY));
    }
    return timing;
}

Timing time_repeatedly(Pool *pool, const Process *process, const ProcessResult *first,
                       Repetitions repetitions, const char *scratch) {
    const size_t warmups = warmups_for(first->seconds),
                 runs = runs_for(first->seconds, repetitions);
    const char *export = path_join(pool, scratch, "timing.json");
    Words timed = {0}, words = {0};
    for (const char *const *word = process->words; *word; word++)
        words_add(&timed, pool, *word);
    // Some tools answer by their exit status, so the statuses are checked here instead.
    WORDS_ADD(&words, pool, "hyperfine", "-N", "--style", "none", "--ignore-failure", "--warmup",
              text_format(pool, "%zu", warmups), "--runs", text_format(pool, "%zu", runs),
              "--export-json", export, "--", words_quoted(pool, &timed));
    Process hyperfine = *process;
    hyperfine.words = words.items;
    hyperfine.limits.seconds *= (double)(warmups + runs);
    hyperfine.limits.seconds += ALLOWANCE.seconds;
    hyperfine.limits.bytes += ALLOWANCE.bytes;
    remove_path(export);
    const ProcessResult result = process_run(pool, &hyperfine);
    if (result.end == PROCESS_TIMEOUT || result.end == PROCESS_MEMOUT)
        return (Timing){"the first run was within the limit, a repetition was not",
                        .end = result.end};
    if (!process_succeeded(&result))
        return (Timing){.problem =
                            text_format(pool, "hyperfine %s", process_failure(pool, &result))};
    const Timing timing = read_export(pool, export, first->code);
    if (!timing.problem && timing.median > process->limits.seconds)
        return (Timing){"the first run was within the limit, the median was not",
                        .end = PROCESS_TIMEOUT};
    return timing;
}

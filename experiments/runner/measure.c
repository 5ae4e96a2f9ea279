#include "experiments/runner/measure.h"

#include "experiments/runner/check_output.h"
#include "experiments/runner/timing.h"
#include "experiments/system/files.h"
#include "io/read.h"

#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

// Stddev over median above which a row is noisy.
static const double NOISY_SPREAD = 0.1;
// Our engines never wait. If one had less of a core than this, something else was running.
static const double NOISY_CPU_SHARE = 0.8, SHORTEST_FOR_CPU_SHARE = 0.05;
static const double STARTUP_SHARE = 0.5;

typedef struct {
    Pool *pool;
    const Measurement *measurement;
    Row *row;
    const Instance *instance; // for a tool
    const char *input;
    Conversion conversion;
    ProcessResult first;
    Reply reply;
} Trial;

static void convert(void *data) {
    Trial *trial = data;
    const Measurement *measurement = trial->measurement;
    const Text bytes = read_file_bytes(guard_pool(), measurement->path);
    const Source source = source_decode(guard_pool(), bytes.data, bytes.size, measurement->label);
    trial->instance = read_instance(trial->pool, &source);
    trial->conversion = tool_convert(trial->pool, measurement->contender->tool, trial->instance);
}

// Returns false if that settles the row.
static bool prepare_for_tool(Trial *trial) {
    const Measurement *measurement = trial->measurement;
    const Tool *tool = measurement->contender->tool;
    DelbenchError error;
    if (guard_run(&measurement->preparation, convert, trial, &error) != DELBENCH_OK) {
        const bool at_limit = error.status == DELBENCH_TIMEOUT || error.status == DELBENCH_MEMOUT;
        const bool unsupported = at_limit || trial->instance;
        row_conclude(trial->row, trial->pool, unsupported ? STATUS_SKIPPED : STATUS_ERROR, "%s%s",
                     at_limit ? "too large to convert: " : "", error.message);
        if (unsupported)
            row_add_flag(trial->row, trial->pool, FLAG_UNSUPPORTED);
        return false;
    }
    if (tool->input != INPUT_ORIGINAL) {
        trial->input =
            text_format(trial->pool, "%s/input%s", measurement->scratch, tool_input_suffix(tool));
        write_scratch_file(trial->input, trial->conversion.text.data, trial->conversion.text.size);
    }
    pool_release(trial->conversion.text.data);
    return true;
}

static Process process_for(const Trial *trial) {
    Pool *pool = trial->pool;
    const Measurement *measurement = trial->measurement;
    const Contender *contender = measurement->contender;
    const RunLimits limits = measurement->limits;
    Words values = {0}, environment = {0};
    WORDS_ADD(&values, pool, text_format(pool, "file=%s", trial->input),
              text_format(pool, "timeout=%.9g", limits.timeout),
              text_format(pool, "memory=%" PRIu64, limits.memory),
              text_format(pool, "listed=%d", LISTED_STATES));
    Words words = words_fill(pool, &contender->command, &values);
    words.items[0] = contender->program;
    words_add(&environment, pool, text_format(pool, "TMPDIR=%s", measurement->scratch));
    if (contender->tool)
        words_add_all(&environment, pool, contender->tool->environment.items,
                      contender->tool->environment.count);
    return (Process){words.items, contender->folder, .environment = environment.items,
                     .limits = {limits.timeout, (size_t)limits.memory << 20}};
}

static void read_reply(void *data) {
    Trial *trial = data;
    const Tool *tool = trial->measurement->contender->tool;
    if (tool)
        trial->reply =
            tool_reply(trial->pool, tool, trial->instance, &trial->conversion.vars, &trial->first);
    else
        trial->reply = check_reply(trial->pool, &trial->first, trial->row);
}

// Messages name the scratch copy, which is gone by the time they are read.
static const char *with_label(const Trial *trial, const char *message) {
    const Measurement *measurement = trial->measurement;
    const char *found = strstr(message, measurement->path);
    return found ? text_format(trial->pool, "%.*s%s%s", (int)(found - message), message,
                               measurement->label, found + strlen(measurement->path))
                 : message;
}

static Status status_of(ProcessEnd end) {
    return end == PROCESS_TIMEOUT  ? STATUS_TIMEOUT
           : end == PROCESS_MEMOUT ? STATUS_MEMOUT
                                   : STATUS_ERROR;
}

static void judge_first_run(Trial *trial) {
    Row *row = trial->row;
    Pool *pool = trial->pool;
    const ProcessResult *first = &trial->first;
    DelbenchError error;
    row_set_status(row, first->end == PROCESS_EXITED ? STATUS_OK : status_of(first->end));
    if (first->end != PROCESS_NOT_STARTED)
        row_printf(row, pool, COLUMN_PEAK_RSS_KB, "%" PRIu64, first->peak_rss_kb);
    if (row_status(row) == STATUS_ERROR)
        row_conclude(row, pool, STATUS_ERROR, "%s", process_failure(pool, first));
    else if (row_status(row) == STATUS_OK && guard_try(read_reply, trial, &error) != DELBENCH_OK)
        row_conclude(row, pool, STATUS_ERROR, "%s", with_label(trial, error.message));
    else if (trial->reply.first_unexpected)
        row_conclude(row, pool, STATUS_WRONG, "query %zu differs from its `expect`",
                     trial->reply.first_unexpected);
    else if (trial->reply.longest_list > LISTED_STATES)
        row_conclude(row, pool, STATUS_OK, "lists %zu states, where built-in engines stop at %d",
                     trial->reply.longest_list, LISTED_STATES);
    if (row_status(row) == STATUS_OK || row_status(row) == STATUS_WRONG)
        row->cells[COLUMN_ANSWER] = trial->reply.words.data;
}

static void record_timing(const Trial *trial, const Timing *timing) {
    Row *row = trial->row;
    Pool *pool = trial->pool;
    const Contender *contender = trial->measurement->contender;
    row_printf(row, pool, COLUMN_MEDIAN_S, "%.6f", timing->median);
    row_printf(row, pool, COLUMN_MIN_S, "%.6f", timing->min);
    row_printf(row, pool, COLUMN_MAX_S, "%.6f", timing->max);
    row_printf(row, pool, COLUMN_CPU_S, "%.6f", timing->cpu);
    row_printf(row, pool, COLUMN_RUNS, "%zu", timing->runs);
    if (timing->runs > 1)
        row_printf(row, pool, COLUMN_STDDEV_S, "%.6f", timing->stddev);
    if (contender->startup_seconds > 0)
        row_printf(row, pool, COLUMN_STARTUP_S, "%.6f", contender->startup_seconds);
    const bool was_starved = !contender->tool && timing->median > SHORTEST_FOR_CPU_SHARE &&
                             timing->cpu < NOISY_CPU_SHARE * timing->median;
    if (timing->stddev > NOISY_SPREAD * timing->median || was_starved)
        row_add_flag(row, pool, FLAG_NOISY);
    if (contender->startup_seconds >= STARTUP_SHARE * timing->median)
        row_add_flag(row, pool, FLAG_STARTUP);
}

void measure_row(Pool *pool, const Measurement *measurement, Row *row) {
    Trial trial = {pool, measurement, row, .input = measurement->path};
    if (measurement->contender->tool && !prepare_for_tool(&trial))
        return;
    struct stat input;
    if (stat(trial.input, &input) != 0)
        fail(DELBENCH_IO_ERROR, "%s has gone", trial.input);
    row_printf(row, pool, COLUMN_INPUT_BYTES, "%jd", (intmax_t)input.st_size);
    const Process process = process_for(&trial);
    trial.first = process_run(pool, &process);
    judge_first_run(&trial);
    if (row_status(row) != STATUS_OK)
        return;
    const Timing timing = time_repeatedly(pool, &process, &trial.first, measurement->repetitions,
                                          measurement->scratch);
    if (timing.problem)
        row_conclude(row, pool, status_of(timing.end), "%s", timing.problem);
    else
        record_timing(&trial, &timing);
}

double measure_startup(const Contender *contender, uint64_t most_runs, const char *scratch) {
    // A QBF reduction, so that every input format can express it.
    static const char TRIVIAL[] =
        "{\"vars\": [1, 2], \"agents\": {\"a\": {\"observes\": [2]}},\n"
        " \"queries\": [{\"ask\": \"true\", \"state\": [], \"formula\": \"~K a ~1\"}]}\n";
    Pool *pool = guard_pool();
    const Measurement measurement = {contender,
                                     path_join(pool, scratch, "trivial.json"),
                                     "trivial",
                                     scratch,
                                     .limits = {.timeout = 2, .memory = 2048},
                                     .repetitions = {.least = 1, .most = most_runs, .budget = 0.2}};
    write_scratch_file(measurement.path, TRIVIAL, strlen(TRIVIAL));
    Row row = {0};
    double seconds;
    measure_row(pool, &measurement, &row);
    return parse_decimal(row_cell(&row, COLUMN_MEDIAN_S), &seconds) ? seconds : 0;
}

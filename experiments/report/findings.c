// The verdict, in sentences.
#include "experiments/report/study.h"
#include "experiments/report/words.h"

#include <math.h>

typedef VECTOR(const char *) NameList;

__attribute__((format(printf, 3, 4))) static void find(Study *study, FindingKind kind,
                                                       const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const char *text = text_vformat(study->pool, format, arguments);
    va_end(arguments);
    VECTOR_PUSH(study->pool, study->findings, ((Finding){kind, text}));
}

static const char *name_of(const Study *study, const Tally *tally) {
    return study->results.engines.items[tally->engine];
}

// Such as "pspace (2) and mental (1)"; NULL if no engine had that outcome.
static const char *engines_with(const Study *study, Outcome outcome) {
    NameList names = {0};
    for (size_t i = 0; i < study->scores.overall.count; i++) {
        const Tally *tally = &study->scores.overall.tallies[i];
        if (tally->outcomes[outcome] > 0)
            VECTOR_PUSH(study->pool, names,
                        text_format(study->pool, "%s (%s)", name_of(study, tally),
                                    counted(study->pool, tally->outcomes[outcome], "instance",
                                            "instances")));
    }
    return names.count ? listed(study->pool, names.items, names.count) : NULL;
}

static size_t find_faults(Study *study) {
    size_t differing = 0;
    for (size_t i = 0; i < study->results.instance_count; i++)
        differing += study->results.instances[i].answers_differ;
    const char *wrong = engines_with(study, OUTCOME_WRONG);
    const char *failed = engines_with(study, OUTCOME_ERROR);
    if (differing)
        find(study, FINDING_FAULT, "The engines disagree on %s.",
             counted(study->pool, differing, "instance", "instances"));
    if (wrong)
        find(study, FINDING_FAULT, "Wrong or disputed answers, counted as unsolved: %s.", wrong);
    if (failed)
        find(study, FINDING_FAULT, "Errors, counted as unsolved: %s.", failed);
    return differing + (wrong != NULL);
}

// Names the engines from place `*next` on that solved as many as that one, and steps over them.
static const char *take_equals(const Study *study, const Ranking *ranking, size_t *next) {
    const size_t solved = ranking->tallies[*next].solved;
    NameList names = {0};
    for (; *next < ranking->count && ranking->tallies[*next].solved == solved; ++*next) {
        const Tally *tally = &ranking->tallies[*next];
        VECTOR_PUSH(study->pool, names,
                    text_format(study->pool, "%s%s", name_of(study, tally),
                                tally->outcomes[OUTCOME_WRONG] ? " (with wrong answers too)" : ""));
    }
    return listed(study->pool, names.items, names.count);
}

static void find_most_solved(Study *study, const Contest *contest) {
    const Ranking *ranking = &contest->ranking;
    const char *scope = contest_scope(study, contest);
    const size_t most = ranking->tallies[0].solved;
    size_t next = 0;
    const char *best = take_equals(study, ranking, &next), *each = next > 1 ? " each" : "";
    if (next == ranking->count) {
        find(study, FINDING_RESULT, "On %s: %s solved %zu.", scope,
             next > 1 ? "every engine" : best, most);
    } else {
        const size_t second_most = ranking->tallies[next].solved;
        find(study, FINDING_RESULT, "On %s: %s solved the most, %zu%s. Next, with %zu: %s.", scope,
             best, most, each, second_most, take_equals(study, ranking, &next));
    }
}

static void find_family_wins(Study *study) {
    Text text = text_new(study->pool);
    size_t rest = study->results.family_count - study->families_tied;
    NameList wins = {0};
    for (size_t i = 0; i < study->scores.overall.count; i++) {
        const Tally *tally = &study->scores.overall.tallies[i];
        const size_t won = study->families_won[tally->engine];
        rest -= won;
        if (won)
            VECTOR_PUSH(study->pool, wins,
                        text_format(study->pool, "%s wins %zu", name_of(study, tally), won));
    }
    text_add(&text, wins.count ? listed(study->pool, wins.items, wins.count) : "no outright win");
    if (study->families_tied)
        text_printf(&text, "; %zu tied", study->families_tied);
    if (rest)
        text_printf(&text, "; %zu without a winner", rest);
    find(study, FINDING_RESULT, "Of %s: %s.",
         counted(study->pool, study->results.family_count, "family", "families"), text.data);
}

static void find_agreement(Study *study) {
    size_t checked = 0;
    for (size_t i = 0; i < study->results.instance_count; i++) {
        const ResultInstance *instance = &study->results.instances[i];
        size_t answers = 0;
        for (size_t k = 0; k < instance->row_count; k++)
            answers += instance->rows[k].outcome == OUTCOME_SOLVED && *instance->rows[k].answer;
        checked += answers > 1;
    }
    if (checked)
        find(study, FINDING_RESULT,
             "No answer is wrong, and the engines agree on the %s that two or more answered.",
             counted(study->pool, checked, "instance", "instances"));
    else
        find(study, FINDING_CAVEAT, "No instance has answers from two engines to compare.");
}

static void find_absences(Study *study) {
    const char *missing = engines_with(study, OUTCOME_MISSING);
    const char *unsupported = engines_with(study, OUTCOME_UNSUPPORTED);
    if (missing)
        find(study, FINDING_CAVEAT, "Not installed, so not compared: %s.", missing);
    if (unsupported)
        find(study, FINDING_CAVEAT,
             "Instances that a tool cannot express do not count against it: %s.", unsupported);
    size_t absent = 0;
    for (size_t i = 0; i < study->results.family_count; i++)
        absent += study->results.families[i].instance_count * study->scores.families[i].count;
    absent -= study->results.row_count;
    if (absent)
        find(study, FINDING_CAVEAT, "%s absent, so the run may be unfinished.",
             counted(study->pool, absent, "row is", "rows are"));
}

static bool limits_differ(double first, double second) {
    return first < second || first > second;
}

static void find_timing_caveats(Study *study) {
    const Results *results = &study->results;
    size_t solved = 0, noisy = 0, startup = 0;
    bool has_uneven_limits = false;
    for (const ResultRow *row = results->rows; row < results->rows + results->row_count; row++) {
        const ResultRow *first = results->instances[row->instance].rows;
        solved += row->outcome == OUTCOME_SOLVED;
        noisy += row->outcome == OUTCOME_SOLVED && row->is_noisy;
        startup += row->outcome == OUTCOME_SOLVED && row->is_startup;
        has_uneven_limits |= limits_differ(row->time_limit, first->time_limit) ||
                             limits_differ(row->memory_limit, first->memory_limit);
    }
    if (noisy || startup)
        find(study, FINDING_CAVEAT, "Of %s, %s noisy and %s mostly start-up.",
             counted(study->pool, solved, "timing", "timings"),
             counted(study->pool, noisy, "is", "are"), counted(study->pool, startup, "is", "are"));
    if (has_uneven_limits)
        find(study, FINDING_CAVEAT, "Engines had different limits on the same instance.");
    if (results->cpus.count > 1)
        find(study, FINDING_CAVEAT, "The timings come from different processors: %s.",
             listed(study->pool, results->cpus.items, results->cpus.count));
    if (results->most_jobs > 1)
        find(study, FINDING_CAVEAT, "Up to %.0f jobs ran at once, and may have slowed each other.",
             results->most_jobs);
}

void study_add_findings(Study *study) {
    const bool is_sound = find_faults(study) == 0;
    for (size_t i = 0; i < study->scores.contests.count; i++) {
        find_most_solved(study, &study->scores.contests.items[i]);
        if (i == 0 && study->drawn_count > 1)
            find_family_wins(study);
    }
    if (is_sound)
        find_agreement(study);
    find_absences(study);
    find_timing_caveats(study);
    const Ranking *overall = &study->scores.overall;
    if (overall->count > PLOT_STYLES && overall->tallies[PLOT_STYLES].entered > 0)
        find(study, FINDING_CAVEAT,
             "Plots and tables by family show the %d engines that entered and solved the most.",
             PLOT_STYLES);
}

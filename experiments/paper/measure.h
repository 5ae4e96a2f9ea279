// Answering an instance: measured in a process of its own, or just checked in this one.
#ifndef DELBENCH_PAPER_MEASURE_H
#define DELBENCH_PAPER_MEASURE_H

#include "experiments/paper/section.h"
#include "experiments/runner/columns.h"
#include "logic/instance.h"

enum { PAPER_MEMORY_MB = 2048 };

typedef struct {
    const char *label; // names the instance in a mismatch
    const char *text;  // the instance; every query has an `expect`
    const char *engine;
    const char *setting; // "name=value", or NULL
    double timeout;      // for the whole process
} Trial;

// All but the status is zero unless that is STATUS_OK.
typedef struct {
    Status status;
    double read_seconds;
    double seconds; // converting and checking
    uint64_t bytes; // the engine's heap and stack at their peaks
    uint64_t peak_rss_kb, peak_nodes, max_depth;
    uint64_t algorithm; // the one of the paper's two that pspace-paper ran; else 0
} Measurement;

// A limit is a result. A wrong answer or a crash is also a mismatch of the section.
Measurement measure(Section *section, const Trial *trial);
// A cell for one of the run's figures; empty if the run did not finish.
void add_measured(Table *table, const Measurement *run, uint64_t figure);
void add_seconds(Table *table, const Measurement *run, double seconds);

const Instance *instance_from_text(Pool *pool, const char *text);
// A built-in family at size `n`. `parameters` is "key=value key=value".
const char *generated_text(Pool *pool, const char *family, uint32_t n, const char *parameters);
// Whether the engine gives every expected answer. No BDD manager may be open.
bool answers_as_expected(const Instance *instance, const char *engine);

#endif

// Sending a suite to Slurm: a job array of its shards, and a job that merges them.
#ifndef DELBENCH_SLURM_H
#define DELBENCH_SLURM_H

#include "experiments/system/words.h"

typedef struct {
    const char *suite, *folder;
    size_t shards;
    size_t jobs; // in each task; 0 for one that is not pinned
    Words sbatch_options;
    bool retry_errors;
    bool wait, dry_run;
} Submission;

// Submits the shards that are not finished, or not up to date. When it waits, it returns false if
// a row is wrong or an error.
bool slurm_submit(const Submission *submission);

#endif

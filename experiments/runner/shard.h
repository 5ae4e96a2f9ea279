// shard.json: which part of which suite a folder holds and, once that is finished, its rows.
#ifndef DELBENCH_SHARD_H
#define DELBENCH_SHARD_H

#include "experiments/runner/study.h"

enum { SHARD_FORMAT = 1, MAX_SHARDS = 100000 };

// From "I/N".
Shard shard_parse(const char *text);
// Marks the folder as unfinished. Refuses the folder of a sibling shard.
void shard_begin(const Study *study);
void shard_finish(const Study *study);

// The folder's shard.json, which lasts as long as the innermost guard. `value` is NULL without one.
JsonNode shard_read(const char *folder);
Shard shard_of(const JsonNode *root);
bool shard_is_finished(const char *folder);
// Whether the folder holds that shard of the plan, finished, so that a run would have nothing to
// measure. Calls the plan's generators to find out.
bool shard_is_current(const char *folder, Shard shard, Plan *whole, bool retry_errors);
// Makes it unfinished, so that it cannot be merged before it has run again. Its rows are kept.
void shard_reopen(const char *folder);

// Joins finished shards into a results folder. Returns false if a row is wrong or an error.
bool merge_shards(const char *const *folders, size_t count, const char *out);

#endif

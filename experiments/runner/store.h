// A results folder. Its journal only grows, a line a record, and is the truth; results.csv and
// superseded.csv are views of it that are replaced in one step.
#ifndef DELBENCH_RESULT_STORE_H
#define DELBENCH_RESULT_STORE_H

#include "experiments/runner/row.h"
#include "util/names.h"

typedef VECTOR(const Row *) RowList;

// The latest row for each name.
typedef struct {
    Names names;
    RowList rows;
} RowIndex;

typedef struct {
    Pool *pool;
    const char *folder, *journal_path;
    int journal;
    size_t journal_size;
    RowList rows;
    RowIndex by_key, by_recipe, by_instance;
    Names published; // the digest of every results.csv that we wrote
} ResultStore;

// Makes the folder if need be, and locks it until the innermost guard ends.
ResultStore *store_open(const char *folder);

// Each returns NULL if there is none.
const Row *store_find(const ResultStore *store, const char *key);
const Row *store_find_recipe(const ResultStore *store, const char *recipe);
const Row *store_find_instance(const ResultStore *store, const char *family, const char *instance);

// Returns the store's own copy. It is safe from a kill at once, from a power cut after
// store_sync().
const Row *store_add(ResultStore *store, const Row *row);
void store_sync(const ResultStore *store);
// Writes machine.json, and keeps the record in the journal too.
void store_set_machine(ResultStore *store, const json_t *machine);

// Writes `rows` as results.csv.
void store_publish(ResultStore *store, const RowList *rows);
// Writes the journal's rows that are not among `rows` as superseded.csv, and returns their number.
size_t store_publish_superseded(const ResultStore *store, const RowList *rows);

#endif

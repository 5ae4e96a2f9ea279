// Argument lists.
#ifndef DELBENCH_WORDS_H
#define DELBENCH_WORDS_H

#include "io/json.h"

// All zeroes is an empty list. Once it has a word, `items` ends in NULL.
typedef VECTOR(const char *) Words;

// Neither copies the words.
void words_add(Words *words, Pool *pool, const char *word);
void words_add_all(Words *words, Pool *pool, const char *const *more, size_t count);
#define WORDS_ADD(words, pool, ...)                                                                \
    words_add_all((words), (pool), (const char *const[]){__VA_ARGS__},                             \
                  COUNT_OF(((const char *const[]){__VA_ARGS__})))

// From a JSON array of one or more strings.
Words words_read(Pool *pool, const JsonNode *node);
bool words_mention(const Words *words, const char *text);
// Each of `values` is "name=value", and replaces "{name}". All other braces stay.
Words words_fill(Pool *pool, const Words *words, const Words *values);
// One line that a POSIX shell, or hyperfine, reads back as these words.
const char *words_quoted(Pool *pool, const Words *words);

#endif

// 128-bit FNV-1a, for content keys. Results store these values, so they must never change.
#ifndef DELBENCH_DIGEST_H
#define DELBENCH_DIGEST_H

#include "util/pool.h"

typedef struct {
    __uint128_t state;
} Digest;

Digest digest_new(void);
void digest_add_bytes(Digest *digest, const void *bytes, size_t size);
// Marks where the text ends, so that ("ab", "c") differs from ("a", "bc"). NULL counts as "".
void digest_add(Digest *digest, const char *text);
void digest_add_file(Digest *digest, const char *path);

// 32 hexadecimal digits.
const char *digest_text(Pool *pool, Digest digest);
const char *digest_of(Pool *pool, const void *bytes, size_t size);

#endif

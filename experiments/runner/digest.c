#include "experiments/runner/digest.h"

#include "experiments/system/files.h"

#include <string.h>

Digest digest_new(void) {
    return (Digest){(__uint128_t)0x6c62272e07bb0142U << 64 | 0x62b821756295c58dU};
}

void digest_add_bytes(Digest *digest, const void *bytes, size_t size) {
    const __uint128_t prime = (__uint128_t)1 << 88 | 0x13bU;
    __uint128_t state = digest->state;
    for (size_t i = 0; i < size; i++)
        state = (state ^ ((const unsigned char *)bytes)[i]) * prime;
    digest->state = state;
}

void digest_add(Digest *digest, const char *text) {
    text = text ? text : "";
    digest_add_bytes(digest, text, strlen(text) + 1);
}

void digest_add_file(Digest *digest, const char *path) {
    Pool *pool = pool_child(guard_pool());
    const Text content = read_file_bytes(pool, path);
    digest_add(digest, digest_of(pool, content.data, content.size));
    pool_free(pool);
}

const char *digest_text(Pool *pool, Digest digest) {
    enum { DIGITS = 32 };
    char *text = pool_bump(pool, DIGITS + 1);
    for (size_t i = DIGITS; i-- > 0; digest.state >>= 4)
        text[i] = "0123456789abcdef"[digest.state & 15];
    return text;
}

const char *digest_of(Pool *pool, const void *bytes, size_t size) {
    Digest digest = digest_new();
    digest_add_bytes(&digest, bytes, size);
    return digest_text(pool, digest);
}

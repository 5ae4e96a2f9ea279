// Building strings, and reading numbers from them.
#ifndef DELBENCH_TEXT_H
#define DELBENCH_TEXT_H

#include "util/pool.h"

#include <stdarg.h>

// `data` is always NUL-terminated.
typedef struct {
    Pool *pool;
    char *data;
    size_t size, capacity;
} Text;

Text text_new(Pool *pool);
void text_add(Text *text, const char *string);
void text_add_bytes(Text *text, const char *bytes, size_t size);
void text_printf(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
void text_vprintf(Text *text, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));
void text_truncate(Text *text, size_t size);
char *text_format(Pool *pool, const char *format, ...) __attribute__((format(printf, 2, 3)));

char *text_vformat(Pool *pool, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

// The start of a long text, on one line, for showing to people.
char *text_abridged(Pool *pool, const char *text, size_t size);

// The whole string must be the number: digits only, or digits with a decimal point and exponent.
// Neither depends on the locale.
bool parse_unsigned(const char *string, uint64_t *value);
bool parse_decimal(const char *string, double *value);

#endif

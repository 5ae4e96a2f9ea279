#include "util/text.h"

#include "util/utf8.h"

#include <locale.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void reserve(Text *text, size_t more) {
    if (more < text->capacity - text->size)
        return;
    const size_t capacity = text->size + more + text->size / 2 + 32;
    text->data = pool_resize(text->pool, text->data, capacity, 1);
    text->capacity = capacity;
}

Text text_new(Pool *pool) {
    return (Text){pool, pool_alloc(pool, 32, 1), 0, 32};
}

void text_add_bytes(Text *text, const char *bytes, size_t size) {
    reserve(text, size);
    if (size)
        memcpy(text->data + text->size, bytes, size);
    text_truncate(text, text->size + size);
}

void text_add(Text *text, const char *string) {
    text_add_bytes(text, string, strlen(string));
}

void text_truncate(Text *text, size_t size) {
    text->size = size;
    text->data[size] = '\0';
}

void text_vprintf(Text *text, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    const size_t room = text->capacity - text->size;
    const int length = vsnprintf(text->data + text->size, room, format, again);
    va_end(again);
    if (length < 0)
        fail_out_of_memory();
    if ((size_t)length >= room) {
        reserve(text, (size_t)length);
        vsnprintf(text->data + text->size, (size_t)length + 1, format, arguments);
    }
    text->size += (size_t)length;
}

void text_printf(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

char *text_vformat(Pool *pool, const char *format, va_list arguments) {
    Text text = text_new(pool);
    text_vprintf(&text, format, arguments);
    return text.data;
}

char *text_format(Pool *pool, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = text_vformat(pool, format, arguments);
    va_end(arguments);
    return text;
}

char *text_abridged(Pool *pool, const char *text, size_t size) {
    enum { LONGEST = 64 };
    char line[LONGEST + 8];
    size_t length = 0, at = 0;
    for (; at < size && (length < LONGEST || utf8_continues(text[at])); at++)
        if ((unsigned char)text[at] > ' ')
            line[length++] = text[at];
        else if (length && line[length - 1] != ' ')
            line[length++] = ' ';
    length -= length && line[length - 1] == ' ';
    for (size_t dots = 0; at < size && dots < 3; dots++)
        line[length++] = '.';
    return pool_string(pool, line, length);
}

bool parse_unsigned(const char *string, uint64_t *value) {
    *value = 0;
    for (const char *digit = string; *digit; digit++)
        if (*digit < '0' || *digit > '9' || __builtin_mul_overflow(*value, 10, value) ||
            __builtin_add_overflow(*value, (uint64_t)(*digit - '0'), value))
            return false;
    return *string != '\0';
}

bool parse_decimal(const char *string, double *value) {
    if (string[strspn(string, "0123456789+-.eE")] != '\0')
        return false;
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain)
        fail_out_of_memory();
    char *end;
    *value = strtod_l(string, &end, plain);
    freelocale(plain);
    return end != string && *end == '\0' && isfinite(*value);
}

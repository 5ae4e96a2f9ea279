// Characters of UTF-8 text, without the locale.
#ifndef DELBENCH_UTF8_H
#define DELBENCH_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

// How many of the first bytes are valid UTF-8. The functions below need valid text.
size_t utf8_valid_prefix(const char *text, size_t size);
bool utf8_continues(char byte);
size_t utf8_characters(const char *text, size_t size);
// The length in bytes of the white space character at `text`, non-breaking ones too; else 0.
size_t space_length(const char *text);
// Decodes the character at `text`, which is valid UTF-8, and returns its length.
size_t utf8_decode(const char *text, uint32_t *code_point);

// The quotes and primes that word processors put in place of ' and ".
bool is_curly_quote(const char *text);
// The length in bytes of the run of letters, digits and underscores at `text`.
size_t word_length(const char *text);

#endif

#include "util/utf8.h"

size_t utf8_decode(const char *text, uint32_t *code_point) {
    const unsigned char *bytes = (const unsigned char *)text;
    const size_t length = bytes[0] < 0x80 ? 1 : bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    *code_point = length == 1 ? bytes[0] : bytes[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++)
        *code_point = *code_point << 6 | (bytes[i] & 0x3fU);
    return length;
}

bool utf8_continues(char byte) {
    return ((unsigned char)byte & 0xc0) == 0x80;
}

size_t utf8_valid_prefix(const char *text, size_t size) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t at = 0;
    while (at < size) {
        const unsigned char lead = (unsigned char)text[at];
        if (lead < 0x80) {
            at++;
            continue;
        }
        const size_t length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
        if (lead < 0xc0 || lead > 0xf4 || length > size - at)
            return at;
        for (size_t i = 1; i < length; i++)
            if (!utf8_continues(text[at + i]))
                return at;
        uint32_t point;
        utf8_decode(text + at, &point);
        if (point < smallest[length] || point > 0x10ffff || (point >= 0xd800 && point <= 0xdfff))
            return at;
        at += length;
    }
    return at;
}

size_t space_length(const char *text) {
    if ((unsigned char)*text < 0x80)
        return *text == ' ' || (*text >= '\t' && *text <= '\r');
    uint32_t point;
    const size_t length = utf8_decode(text, &point);
    const bool space = point == 0x85 || point == 0xa0 || (point >= 0x2000 && point <= 0x200b) ||
                       point == 0x2028 || point == 0x2029 || point == 0x202f || point == 0x205f ||
                       point == 0x3000 || point == 0xfeff;
    return space ? length : 0;
}

size_t utf8_characters(const char *text, size_t size) {
    size_t count = 0;
    for (size_t i = 0; i < size; i++)
        count += !utf8_continues(text[i]);
    return count;
}

// Outside ASCII, all but the blocks of punctuation and symbols: this needs no locale, and keeps
// the combining marks that many scripts spell with.
static bool is_letter(uint32_t point) {
    static const uint32_t symbols[][2] = {
        {0x80, 0xa9},      {0xab, 0xb4},     {0xb6, 0xb9},     {0xbb, 0xbf},     {0xd7, 0xd7},
        {0xf7, 0xf7},      {0x2000, 0x200b}, {0x200e, 0x206f}, {0x20a0, 0x20cf}, {0x2190, 0x2bff},
        {0x2e00, 0x2e7f},  {0x3000, 0x3004}, {0x3008, 0x3020}, {0xe000, 0xf8ff}, {0xfe10, 0xfe6f},
        {0xfeff, 0xff0f},  {0xff1a, 0xff20}, {0xff3b, 0xff40}, {0xff5b, 0xff65}, {0xffe0, 0xffff},
        {0x1f000, 0x1faff}};
    for (size_t i = 0; i < sizeof symbols / sizeof symbols[0]; i++)
        if (point >= symbols[i][0] && point <= symbols[i][1])
            return false;
    return true;
}

size_t word_length(const char *text) {
    for (size_t length = 0;;) {
        const unsigned char byte = (unsigned char)text[length];
        if ((byte >= '0' && byte <= '9') || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') ||
            byte == '_') {
            length++;
            continue;
        }
        uint32_t point;
        const size_t size = utf8_decode(text + length, &point);
        if (byte < 0x80 || !is_letter(point))
            return length;
        length += size;
    }
}

bool is_curly_quote(const char *text) {
    uint32_t point = 0;
    if (!utf8_continues(*text))
        utf8_decode(text, &point);
    return (point >= 0x2018 && point <= 0x201f) || point == 0x2032 || point == 0x2033;
}

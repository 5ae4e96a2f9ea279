#include "experiments/table/escape.h"

#include <string.h>

static const Character REPLACEMENT = {0xFFFD, "\xEF\xBF\xBD"};

Character next_character(const char **text) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    Character character = {bytes[0], {(char)bytes[0]}};
    if (bytes[0] < 0x80)
        return character;
    if (bytes[0] < 0xC2 || bytes[0] > 0xF4)
        return REPLACEMENT;
    const size_t length = bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    character.code &= 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return REPLACEMENT;
        character.code = character.code << 6 | (bytes[i] & 0x3FU);
        character.bytes[i] = (char)bytes[i];
    }
    if (character.code < least[length] || character.code > 0x10FFFF ||
        (character.code >= 0xD800 && character.code <= 0xDFFF))
        return REPLACEMENT;
    *text += length - 1;
    return character;
}

Character next_printable(const char **text) {
    const Character character = next_character(text);
    const uint32_t code = character.code;
    // XML forbids the last two.
    const bool is_control =
        code < 0x20 || (code >= 0x7F && code < 0xA0) || code == 0xFFFE || code == 0xFFFF;
    return is_control ? (Character){' ', " "} : character;
}

size_t character_count(const char *text) {
    size_t count = 0;
    for (; *text; count++)
        next_character(&text);
    return count;
}

const char *shortened(Pool *pool, const char *text, size_t most) {
    const size_t count = character_count(text), head = most / 2, tail = (most - 1) / 2;
    if (count <= most)
        return text;
    Text out = text_new(pool);
    for (size_t i = 0; i < count; i++) {
        const Character character = next_character(&text);
        if (i < head || i >= count - tail)
            text_add(&out, character.bytes);
        else if (i == head)
            text_add(&out, "…");
    }
    return out.data;
}

void escape_plain(Text *out, const char *text) {
    while (*text) {
        const Character character = next_printable(&text);
        text_add(out, character.bytes);
    }
}

void escape_html(Text *out, const char *text) {
    while (*text) {
        const Character character = next_printable(&text);
        if (strchr("<>&\"'", character.bytes[0]))
            text_printf(out, "&#%u;", character.code);
        else
            text_add(out, character.bytes);
    }
}

void escape_markdown(Text *out, const char *text) {
    while (*text) {
        const Character character = next_printable(&text);
        if (strchr("\\`*_[]<>|&~$", character.bytes[0]))
            text_add(out, "\\");
        text_add(out, character.bytes);
    }
}

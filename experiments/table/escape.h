// Appending users' text to a document so that it stays text. Bytes that are not UTF-8 become
// U+FFFD, and line ends and other control characters become spaces.
#ifndef DELBENCH_ESCAPE_H
#define DELBENCH_ESCAPE_H

#include "util/text.h"

typedef struct {
    uint32_t code;
    char bytes[5]; // valid UTF-8, NUL-terminated
} Character;

// Reads one character, which is not the final NUL, and steps over it.
Character next_character(const char **text);
// The same, with a space in place of a control character.
Character next_printable(const char **text);
size_t character_count(const char *text);
// At most `most` characters: a longer text loses its middle to an ellipsis.
const char *shortened(Pool *pool, const char *text, size_t most);

void escape_plain(Text *out, const char *text); // for a terminal
void escape_html(Text *out, const char *text);  // also inside a quoted attribute
void escape_markdown(Text *out, const char *text);
// Compiles with pdflatex and no package. Greek letters and logical symbols become their commands,
// and characters that it has no glyph for become [U+XXXX].
void escape_latex(Text *out, const char *text);

#endif

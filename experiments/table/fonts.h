// What the installed fonts can draw. Not for several threads at once.
#ifndef DELBENCH_FONTS_H
#define DELBENCH_FONTS_H

#include "util/text.h"

// The text, with [U+XXXX] for each character that no font has; `text` itself if there is none.
// gnuplot would draw such a character as a box that covers much of a PDF.
const char *drawable_text(Pool *pool, const char *text);

#endif

// The parts that the page is made of. All text is escaped, and links are relative to the page.
#ifndef DELBENCH_REPORT_HTML_H
#define DELBENCH_REPORT_HTML_H

#include "experiments/table/table.h"

// `attributes` is markup, and may be empty.
void html_element(Text *page, const char *tag, const char *attributes, const char *text);
// A long table is cut, and says so. `stem` is where its files are, without extension, or NULL.
void html_table(Text *page, const Table *table, const char *stem);
// Embeds FOLDER/STEM.svg as an image, in which no script could run.
void html_figure(Text *page, const char *folder, const char *stem, const char *caption);

#endif

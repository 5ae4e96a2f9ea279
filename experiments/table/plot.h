// Drawing a gnuplot script from plots/ as SVG and PDF.
#ifndef DELBENCH_PLOT_H
#define DELBENCH_PLOT_H

#include "experiments/table/table.h"

// The script runs after plots/style.gp, which has chosen the terminal and the output, and sees the
// variables and data given here. The numbers `width` and `height` (inches) override the size.
typedef struct {
    const char *script; // such as "plots/scaling.gp"
    const char *stem;   // the output's path without an extension
    Text inputs;
} Plot;

Plot plot_new(Pool *pool, const char *script, const char *stem);
// Any text is safe, but show it only where markup is off, as style.gp leaves it.
void plot_string(Plot *plot, const char *variable, const char *value);
void plot_number(Plot *plot, const char *variable, double value);
// The data block $name, with its header: `plot $name using "n":"nodes"`. An empty cell is NaN.
void plot_data(Plot *plot, const char *name, const Table *table);
// The number NAME_count, and an array of strings NAME_HEADING for each column.
void plot_arrays(Plot *plot, const char *name, const Table *table);

// Writes STEM.svg, STEM.pdf and STEM.gp for each, with one gnuplot process. STEM.gp holds data,
// style and script, and can be edited and run on its own.
void plots_draw(const Plot *plots, size_t count);

// style.gp has this many line types. The first are kept for the engines that ship with delbench:
// plot_engine_style() gives theirs, from 1, and 0 for any other name.
enum { PLOT_STYLES = 14 };
size_t plot_engine_style(const char *engine);

#endif

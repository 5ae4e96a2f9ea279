# Time or memory against size, for one family. Failures are marked in bands above the scale.
@log_y
@side_legend
set title heading font ":Bold" offset 0, -0.5
set xlabel x_label
set ylabel y_label
set xrange [x_from:x_to]
set yrange [y_from:y_to]
if (x_is_log) { set logscale x }
if (stop_count > 0) { set xtics () }
do for [i = 1:stop_count] { set xtics add (stop_label[i] real(stop_at[i])) }
if (name_length > 0) {
    set xtics rotate by 90 right
    set bmargin at screen (0.5 + 0.07 * name_length) / height
}

if (band_count > 0) {
    set object rectangle from graph 0, first y_bands to graph 1, graph 1 back \
        fillcolor rgb "#000000" fillstyle transparent solid 0.06 noborder
}
do for [i = 1:band_count] { set ytics add (band_label[i] real(band_at[i])) }
if (limit > 0) {
    set arrow from graph 0, first limit to graph 1, first limit nohead back linestyle 101
    set label sprintf("limit %g %s", limit, unit) at graph 0, first limit offset 0.6, -0.6 \
        textcolor rgb "#555555"
}

style(i) = int(series_style[i])
plot for [i = 1:series_count] $bars using "x":(of_series(i, column("low"))):"low":"high" \
         with yerrorbars linetype style(i) linewidth 1 dashtype solid pointtype -1, \
     for [i = 1:series_count] $leaps \
         using "x":(of_series(i, column("y"))):(column("to_x") - column("x")): \
               (column("to_y") - column("y")) \
         with vectors nohead linetype style(i) linewidth 1 dashtype 3, \
     for [i = 1:series_count] $marks using "x":(of_series(i, column("y"))) \
         with points linetype style(i) dashtype solid, \
     for [i = 1:(is_joined ? series_count : 0)] $medians using "x":(of_series(i, column("y"))) \
         with linespoints linetype style(i) title series_label[i], \
     for [i = 1:(is_joined ? 0 : series_count)] $medians using "x":(of_series(i, column("y"))) \
         with points linetype style(i) dashtype solid title series_label[i]

# The time within which each engine solves a number of instances.
@log_y
@side_legend
set xlabel sprintf("instances solved, of %d", instances)
set ylabel "time per instance (s)"
set xrange [0:instances * 1.03]
set yrange [y_from:y_to]
if (instances < 10) { set xtics 1 }
if (instances >= 5000) { set xtics 10 ** floor(log10(instances / 2.5)) * 2 }
if (limit > 0) {
    set arrow from graph 0, first limit to graph 1, first limit nohead back linestyle 101
    set label sprintf("limit %g s", limit) at graph 0, first limit offset 0.6, -0.6 \
        textcolor rgb "#555555"
}

style(i) = int(series_style[i])
plot for [i = 1:series_count] $points using "solved":(of_series(i, column("seconds"))) \
         with lines linetype style(i), \
     for [i = 1:series_count] $points \
         using "solved":(column("is_marked") > 0 ? of_series(i, column("seconds")) : NaN) \
         with points linetype style(i) dashtype solid, \
     for [i = 1:series_count] NaN with linespoints linetype style(i) title series_label[i]

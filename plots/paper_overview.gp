# One panel a logic: `cost` ("seconds" or "bytes") against the input size. Reads $data, and
# optionally `fitted_from`, the cost below which runs enter no fit.
logics = "EL-S5 PAL-S5 DEL-S5 EL-K PAL-K DEL-K"
engines = "kripke bdd pspace mental"
array styles[4] = [4, 1, 2, 3]
array labels[4] = ["Kripke (kripke)", "symbolic (bdd)", "symbolic (pspace)", "succinct (mental)"]

set multiplot layout 2, 3 margins 0.09, 0.98, 0.11, 0.87 spacing 0.055, 0.14
set logscale xy
set format xy "10^{%T}"
set tics enhanced
stats $data using (column("bytes") > 0 ? column("input") : NaN):(column(cost)) nooutput
set xrange [STATS_min_x / 1.5:STATS_max_x * 1.5]
set yrange [STATS_min_y / 1.5:STATS_max_y * 1.5]
if (exists("fitted_from")) {
    set arrow from graph 0, first fitted_from to graph 1, first fitted_from nohead linestyle 101
}
set key at screen 0.5, 0.995 center top horizontal maxrows 1

do for [panel = 1:6] {
    set title word(logics, panel) offset 0, -0.6
    set xlabel (panel > 3 ? "input size (bytes)" : "")
    set ylabel (panel % 3 != 1 ? "" : cost eq "bytes" ? "peak memory (bytes)" : "time (s)")
    wanted(i) = strcol("logic") eq word(logics, panel) && strcol("engine") eq word(engines, i)
    plot for [i = 1:4] $data using (wanted(i) ? column("input") : NaN):(column(cost)) \
        with linespoints linetype styles[i] pointsize marker * 0.7 title labels[i]
    unset key
}
unset multiplot

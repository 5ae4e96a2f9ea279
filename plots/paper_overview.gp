# One panel a logic: `cost` ("seconds" or "bytes") against the input size. Reads $data, and
# optionally `fitted_from`, the cost below which runs enter no fit.
logics = "EL-S5 PAL-S5 DEL-S5 EL-K PAL-K DEL-K"
engines = "kripke bdd pspace mental"
array styles[4] = [4, 1, 2, 3]
array labels[4] = ["Kripke", "symbolic, bdd", "symbolic, pspace", "succinct"]

# A label for every power of ten does not fit where the inputs span many.
array tick_steps[6]
do for [panel = 1:6] {
    stats $data using (strcol("logic") eq word(logics, panel) ? column("input") : 1) nooutput
    tick_steps[panel] = STATS_max > 1e8 ? 100 : 10
}

set multiplot layout 2, 3 margins 0.10, 0.98, 0.12, 0.87 spacing 0.06, 0.15
set logscale xy
set format xy "10^{%T}"
set termoption enhanced
unset mxtics
unset mytics
stats $data using (column(cost)) nooutput
set yrange [STATS_min / 1.5:STATS_max * 1.5]
if (exists("fitted_from")) {
    if (STATS_max < fitted_from) { set yrange [:fitted_from * 1.5] }
    set arrow from graph 0, first fitted_from to graph 1, first fitted_from nohead linestyle 101
    set label 1 "fitted above" at graph 1, first fitted_from right offset 0, -0.6 \
        textcolor rgb "#555555" font ",10"
}
set key at screen 0.5, 0.995 center top vertical maxrows 1

do for [panel = 1:6] {
    set title word(logics, panel) offset 0, -0.6
    set xtics tick_steps[panel]
    set xlabel (panel > 3 ? "input size (bytes)" : "")
    set ylabel (panel % 3 != 1 ? "" : cost eq "bytes" ? "peak memory (bytes)" : "time (s)") \
        offset (format eq "svg" ? 1 : -0.5), 0
    wanted(i) = strcol("logic") eq word(logics, panel) && strcol("engine") eq word(engines, i)
    plot for [i = 1:4] $data using (wanted(i) ? column("input") : NaN):(column(cost)) \
        with linespoints linetype styles[i] pointsize marker * 0.7 title labels[i]
    unset key
}
unset multiplot

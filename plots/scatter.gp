# One engine's time against another's. Unsolved instances lie in the bands along the far edges.
@log_y
set logscale x
set xtics ()
do for [i = 1:tic_count] { set xtics add (tic_label[i] real(tic_at[i]) (tic_label[i] eq "")) }
set xrange [from:to]
set yrange [from:to]
evaluate margins(0.75, 0.3, 0.55, 0.3)
set xtics offset 0, 0.3
set label x_engine . " (s)" at graph 0.5, screen 0.13 / height center
set label y_engine . " (s)" at screen 0.15 / width, graph 0.5 center rotate by 90
unset key

set style rectangle back fillcolor rgb "#F0F0F0" fillstyle solid noborder
set object rectangle from from, band to to, to
set object rectangle from band, from to to, band
set label "unsolved" at graph 0.5, graph 1 center offset 0, 0.6 textcolor rgb "#555555"
set label "unsolved" at graph 1, graph 0.5 center rotate by 270 offset 1.2, 0 \
    textcolor rgb "#555555"
set arrow from from, from to band, band nohead front linestyle 103
set arrow from from, from * 10 to band / 10, band nohead front linestyle 101
set arrow from from * 10, from to band, band / 10 nohead front linestyle 101

plot $points using "x":(column("is_fault") > 0 ? NaN : column("y")) \
         with points linetype style dashtype solid pointsize marker * (is_dense ? 0.4 : 0.8), \
     $points using "x":(column("is_fault") > 0 ? column("y") : NaN) \
         with points linecolor rgb "#000000" linewidth stroke pointtype 2 pointsize 1.2 * marker

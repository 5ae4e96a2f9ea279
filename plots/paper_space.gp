# Announcing Bryant's formula: memory and time side by side. Reads $data and $times.
set multiplot layout 1, 2 margins 0.10, 0.98, 0.16, 0.86 spacing 0.11
set xlabel "n (pairs of variables)"
set logscale y
set format y "10^{%T}"
set termoption enhanced
unset mytics

set ylabel "peak memory (bytes)"
set key at screen 0.5, 0.99 center top vertical maxrows 1
plot $data using "n":"BDD bytes" with linespoints linetype 5 title "bdd-paper", \
     $data using "n":"Alg. 1 bytes" with linespoints linetype 6 title "Algorithm 1", \
     $data using "n":"Alg. 2 bytes" with linespoints linetype 9 title "Algorithm 2", \
     $data using "n":"pspace bytes" with linespoints linetype 2 title "pspace"

set ylabel "time (s)"
unset key
plot $times using "n":"bdd-paper" with linespoints linetype 5, \
     $times using "n":"Algorithm 1" with linespoints linetype 6, \
     $times using "n":"Algorithm 2" with linespoints linetype 9, \
     $times using "n":"pspace" with linespoints linetype 2
unset multiplot

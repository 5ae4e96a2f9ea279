# Nested announcements: the reduction axioms against Algorithm 1. Reads $data.
set xlabel "n (nested announcements)"
set ylabel "length, or depth of calls"
set logscale y
set format y "10^{%T}"
set termoption enhanced
unset mytics
set key inside left top
plot $data using "n":"reduced length" with linespoints linetype 1 title "length after the reduction axioms", \
     $data using "n":"length" with lines linestyle 101 title "length of the formula", \
     $data using "n":"Algorithm 1 depth" with linespoints linetype 6 title "depth of Algorithm 1"

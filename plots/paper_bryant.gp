# Bryant's formula: its length against the size of its BDDs. Reads $data.
set xlabel "n (pairs of variables)"
set ylabel "BDD nodes, or length"
set logscale y
set format y "10^{%T}"
set termoption enhanced
unset mytics
set key inside left top
plot $data using "n":"nodes of tr" with linespoints linetype 1 title "tr of the test", \
     $data using "n":"nodes, declared order" with linespoints linetype 2 title "BDD, declared order", \
     $data using "n":"length" with lines linestyle 101 title "length of the formula", \
     $data using "n":"nodes, pairs adjacent" with linespoints linetype 3 title "BDD, pairs adjacent"

# The pictures of scripts/benchmark. Run in their folder, with the case and its loops as arguments.
load ARG0[1:strlen(ARG0) - strlen("progress.gp")] . "style.gp"
file = ARG1 . ".csv"
set datafile missing NaN
set key autotitle columnhead
stats file using "gap" nooutput name "GAP"

if (exists("GAP_records")) { set multiplot @panels }
set logscale x
set xlabel "Seconds"
set title ARG1 . ": lower bound"
set format y "%.3g"
set key bottom right
plot for [i=1:words(ARG2)] file using "seconds":(strcol("loop") eq word(ARG2, i) ? column("bound") : NaN) \
  with steps linetype int(word("1 4 3", i)) title word(ARG2, i)
if (exists("GAP_records")) {
  set title "Gap estimate, as a share of the bound"
  set format y "%g%%"
  set yrange [0:*]
  plot file using "seconds":(100 * column("gap")) with linespoints linetype 1 notitle
  unset multiplot
}

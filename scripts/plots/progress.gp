# The pictures of scripts/benchmark. Run in their folder, with the case and its loops as arguments.
load ARG0[1:strlen(ARG0) - strlen("progress.gp")] . "style.gp"
file = ARG1 . ".csv"
set datafile missing NaN
set key autotitle columnhead
# Only drsddp estimates a gap, and not in every run.
has_gaps = system("grep -cv NaN " . file) + 0 > 1

if (has_gaps) { set multiplot @panels }
set logscale x
set xlabel "Seconds"
set title ARG1 . ": lower bound"
set format y "%.3g"
set key bottom right
plot for [i=1:words(ARG2)] file using "seconds":(strcol("loop") eq word(ARG2, i) ? column("bound") : NaN) \
  with steps linetype int(word("1 4 3", i)) title word(ARG2, i)
if (has_gaps) {
  set title "Gap estimate, as a share of the bound"
  set format y "%g%%"
  set yrange [0:*]
  plot file using "seconds":(100 * column("gap")) with linespoints linetype 1 notitle
  unset multiplot
}

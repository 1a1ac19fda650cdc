# The picture of scripts/study. Run in its output folder, with the data's credit as the argument.
load ARG0[1:strlen(ARG0) - strlen("study.gp")] . "style.gp"
set label 99 ARG1

stats "euclidean/sweep.csv" using (column(0) == 0 ? (worst_year = column("worst_sequence")) : NaN) nooutput
folders = "0 1-over-m 2-over-m 4-over-m"
radii = "0 1/m 2/m 4/m"
set multiplot @panels

set title sprintf("Storage in %d, the dearest held-out year at r = 0", worst_year)
set xlabel "Week"
set ylabel "Stored energy (GWh)"
set xrange [1:52]
set yrange [*<0:*]
set key at screen 0.27,0.115 top center vertical maxrows 1 Left reverse
set datafile missing NaN
plot for [i=1:4] "euclidean/radius-" . word(folders, i) . "/simulation/weekly.csv" \
  using "step":(column("sequence") == worst_year ? column("stored_gwh") : NaN) \
  with lines linetype i title "r = " . word(radii, i)

unset label 99
set title "Mean and worst cost of each policy"
set xlabel "Mean cost over held-out years ($M)"
set ylabel "Cost of the worst year ($M)"
set autoscale
unset yrange
set offsets graph 0.2, graph 0.12, graph 0.1, graph 0.1
set key at screen 0.78,0.115
point = '(column("mean_cost") / 1e6):(column("worst_cost") / 1e6)'
# A point almost on the one before keeps no label of its own.
previous_mean = previous_worst = 0
label_unless_crowded(mean) = (gap = abs(mean - previous_mean), previous_mean = mean, \
  gap < 3e-3 * mean && column(0) > 0 && abs(column("worst_cost") - previous_worst) < 5e6 ? "" : \
  (previous_worst = column("worst_cost"), strcol("radius_label")))
plot "euclidean/sweep.csv" using @point with linespoints linetype 3 pointtype 7 title "Euclidean radius", \
  "" using @point:(label_unless_crowded(column("mean_cost"))) with labels left offset 0.6,0.7 textcolor linetype 3 notitle, \
  "cvar/sweep.csv" using @point with linespoints linetype 5 dashtype 2 title "CVaR weight", \
  "" every ::1 using @point:(label_unless_crowded(column("mean_cost"))) with labels right offset -0.6,-0.7 textcolor linetype 5 notitle
unset multiplot

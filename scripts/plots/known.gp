# The picture of scripts/study-known. Run in its output folder, with the number of draws as the
# argument.
load ARG0[1:strlen(ARG0) - strlen("known.gp")] . "style.gp"
set label 99 "Synthetic data. Means over " . ARG1 . " records, with one standard error either side."

set multiplot @panels
set xlabel "Radius, where m is the number of training years"
set ylabel "Change from radius 0 ($M)"
set xrange [-0.2:4.3]
set xtics ("0" 0, "1/m" 1, "2/m" 2, "4/m" 4)
set xzeroaxis linetype 1 linewidth 1 linecolor rgb "#555555"
set datafile missing NaN
set key at screen 0.53,0.115 top center vertical maxrows 1 Left reverse
do for [cost in "mean tail"] {
  set title cost eq "mean" ? "Mean cost in fresh years" : "Cost of the dearest 10% of fresh years"
  plot for [i=1:3] m = int(word("10 30 100", i)) "summary.csv" \
    using (column("radius_times_m") + (i - 2) * 0.05):(column("years") == m ? column(cost . "_change") : NaN):(column(cost . "_change_error")) \
    with yerrorlines linetype int(word("4 3 1", i)) title sprintf("%d training years", m)
  unset label 99
  unset key
}
unset multiplot

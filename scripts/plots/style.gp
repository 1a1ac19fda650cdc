# What the studies' pictures share: SVG on stdout, in Okabe and Ito's colour-blind-safe colours.
set terminal svg size 960,460 dynamic font "sans-serif,14" background "white" noenhanced
set datafile separator comma
set border 3 linecolor rgb "#555555"
set tics nomirror out scale 0.5
set grid ytics linetype 1 linecolor rgb "#e6e6e6"
set key samplen 2
set linetype 1 linecolor rgb "#000000" linewidth 2 pointtype 7
set linetype 2 linecolor rgb "#56b4e9" linewidth 2 pointtype 5
set linetype 3 linecolor rgb "#0072b2" linewidth 2 pointtype 9
set linetype 4 linecolor rgb "#d55e00" linewidth 2 pointtype 13
set linetype 5 linecolor rgb "#009e73" linewidth 2 pointtype 5
panels = "layout 1,2 margins 0.105,0.975,0.26,0.92 spacing 0.12"
set label 99 '' at screen 0.01,0.025 font ',11' textcolor rgb '#555555'
set xlabel offset 0,0.6

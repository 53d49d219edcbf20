# Theorem 6.1 of Alistarh, Koval and Nadiradze: extra pops against k^2 dmax / wmin, a panel for each graph.
load "counts.inc"
columns = lower(graphs, 3); lines = (graphs + 2) / 3; curves = 2
eval begin_grid
colour_of(s) = nth_colour(s); marker_of(s) = nth_marker(s)
has(s) = strcol("label") eq Label[g] && scheduler(0) eq word(schedulers, s)
X(_) = count("bound", "")
Y(end) = count("extra_pops", end)
guides = 'x dashtype dashed linecolor rgb "black"'
set xlabel "k² dmax / wmin"; set ylabel "extra pops, SIMULATED"
do for [g=1:graphs] {
    y_ceiling = 0 # so that the bound is in the picture
    unset logscale; set xrange [*:*]; set yrange [*:*]
    stats data using (!is_header(0) && has(1) && X(0) > y_ceiling ? (y_ceiling = X(0)) : 0) nooutput
    set title Heading[g]
    load "curves.inc"
}

caption = sprintf("k is 4, 16, 64 and 256. Means and ranges of %s seeds; every answer was verified.\n", trials) . \
    "A point is missing if there was no extra pop, or a weight of 0." . left_out
eval begin_legend
plot [0:1] [0:1] for [s=1:curves] 2 title word(schedulers, s) with linespoints @curve_style, \
    2 title "the bound, with a constant of 1" dashtype dashed linecolor rgb "black"
unset multiplot

# Rank error and delay of the MultiQueue by its number of queues, beside Walzer and Williams's formula.
load "counts.inc"
columns = lower(graphs, 3); lines = (graphs + 2) / 3; curves = 3
eval begin_grid
measures = "mean_rank_error max_rank_error max_delay"; measure = ""
colour_of(s) = nth_colour(s); marker_of(s) = nth_marker(s)
has(s) = (measure = word(measures, s), strcol("label") eq Label[g])
X(_) = setting("multiplier") * column("threads")
Y(end) = count(measure, end)
guides = '5 * x / 6 - 1 + 1 / (6 * x) dashtype dashed linecolor rgb "black"'
set xlabel "queues, q"; set ylabel "items"
do for [g=1:graphs] {
    run = ""
    unset logscale; set xrange [*:*]; set yrange [*:*]
    stats data using (run = strcol("label") eq Label[g] ? strcol("kernel") . ", threads: " . strcol("threads") : run, 0) nooutput
    set title short_heading(g) . "\n" . run
    load "curves.inc"
}

caption = sprintf("Means and ranges of %s traced runs, none of them timed. Ties do not count. Over a whole run, the mean delay is the mean rank error.\n%s.%s", trials, machine, left_out)
eval begin_legend
plot [0:1] [0:1] for [s=1:curves] 2 title word('"mean rank error" "largest rank error" "largest delay"', s) with linespoints @curve_style, \
    2 title "steady state: 5q/6 - 1 + 1/(6q)" dashtype dashed linecolor rgb "black"
unset multiplot

# Alistarh, Koval and Nadiradze's Fig. 1: a row for each graph. The simulated overhead has a column of its own.
load "counts.inc"
kernels = "sssp-multiqueue sssp-multiqueue-tuned sssp-relaxed"
colour_of(s) = colour(word(kernels, s)); marker_of(s) = marker(word(kernels, s))
lines = graphs; columns = 3; curves = 3
eval begin_grid

do for [g=1:graphs] {
    has(s) = strcol("label") eq Label[g] && strcol("kernel") eq word(kernels, s) && place_in(shown, sprintf("%d", s))
    shown = "1"; simulated = 0; log_y = 0; y_floor = NaN; y_ceiling = 1; guides = "NaN"
    X(_) = simulated ? setting("inflight") : column("threads")
    Y(end) = 100 * (count("overhead", end) - 1)
    set title Heading[g]; set xlabel "threads"; set ylabel "extra tasks (%)"
    load "curves.inc"

    Y(end) = strcol("speedup") eq "" ? NaN : column("speedup" . end)
    shown = "1 2"; log_y = 1; y_floor = 1; guides = '1 dashtype dashed linecolor rgb colour("sssp-dijkstra")'
    set ylabel "speed-up"
    load "curves.inc"

    Y(end) = 100 * (count("overhead", end) - 1)
    papers = Label[g] eq "road" ? 5 : Label[g] eq "random" || Label[g] eq "social" ? 1 : NaN
    shown = "3"; simulated = 1; log_y = 0; y_floor = NaN; y_ceiling = papers
    guides = 'papers dashtype dotted linewidth 1.6 linecolor rgb "black"'
    set title short_heading(g) . "\nSIMULATED"; set xlabel "simulated threads"; set ylabel "extra tasks (%)"
    load "curves.inc"
}

caption = sprintf("Two queues a thread. Extra tasks: means and ranges of %s verified trials. Speed-ups: medians over sssp-dijkstra, with intervals.\n%s.%s", \
    trials, machine, left_out)
eval begin_legend
plot [0:1] [0:1] for [s=1:3] 2 title word(kernels, s) . (s == 3 ? " (simulated)" : "") with linespoints @curve_style, \
    2 title "sssp-dijkstra" dashtype dashed linecolor rgb colour("sssp-dijkstra"), \
    2 title "the paper at 144 threads" dashtype dotted linewidth 1.6 linecolor rgb "black"
unset multiplot

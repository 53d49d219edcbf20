# Operations per second of every queue by thread count: a panel for each mix.
load "style.inc"
kernels = ""
stats data using (kernels = is_header(0) ? kernels : add(kernels, strcol("kernel")), 0) nooutput
shown = "operations"; quantity = "million operations a second"
load "panels.inc"

set xrange [0.8:higher(words(counts), 1) + 0.2]
rate_of(g, k, name) = pick(g, k, "operations") / pick(g, k, name . "_seconds") / 1e6
do for [g=1:graphs] {
    eval begin_panel
    low = Most[g] > 0 ? Least[g] / 1.2 : 1; high = Most[g] > 0 ? Most[g] * 1.2 : 10
    eval log_y_axis
    plot low / 2, \
        for [k in kernels] data using (place(0)):(rate_of(g, k, "median")):(rate_of(g, k, "high")):(rate_of(g, k, "low")) \
            with yerrorlines linewidth 1.4 linecolor rgb colour(k) pointtype marker(k) pointsize dot
}

caption = timing . "\nEvery reply was verified. queue-multiqueue is relaxed; both queue-pairing heaps pop on one thread while the others wait."
eval begin_legend
plot [0:1] [0:1] \
    for [k in kernels] 2 title k with linespoints linewidth 1.4 linecolor rgb colour(k) pointtype marker(k) pointsize dot
unset multiplot

# Cong and Bader's Fig. 3: the Borůvka variants, and the best sequential algorithm as a line.
load "style.inc"
parallel = "bor-lock bor-spinlock bor-fal bor-alm bor-lockfree"
sequential = "msf-kruskal msf-prim msf-boruvka"
kernels = parallel . " " . sequential
shown = "median_seconds"; quantity = "time (ms)"

load "panels.inc"
array Best[graphs]; array BestName[graphs]
set xrange [*:*] # `stats` heeds it
do for [g=1:graphs] {
    best = 1e300; name = "none"
    do for [k in sequential] {
        stats data using (value = ms(g, k, "median"), value == value && value < best ? (best = value, name = k, 0) : 0) nooutput
    }
    Best[g] = best; BestName[g] = name
}
set xrange [0.8:higher(words(counts), 1) + 0.2]

do for [g=1:graphs] {
    eval begin_panel
    low = Most[g] > 0 ? Least[g] / 1.6 : 1; high = Most[g] > 0 ? Most[g] * 1.2 : 10
    eval log_y_axis
    set label 2 "best sequential: " . BestName[g] at graph 0.04,0.06 font ",8" textcolor rgb grey front
    plot Best[g] dashtype dashed linecolor rgb grey, \
        for [k in parallel] data using (place(0)):(ms(g, k, "median")):(ms(g, k, "low")):(ms(g, k, "high")) \
            with yerrorlines linewidth 1.4 linecolor rgb colour(k) pointtype marker(k) pointsize dot
}

unset label 2
caption = timing . "\nEvery trial was verified. bor-lockfree is not in the paper."
eval begin_legend
plot [0:1] [0:1] \
    for [k in parallel] 2 title k with linespoints linewidth 1.4 linecolor rgb colour(k) pointtype marker(k) pointsize dot, \
    2 title "best sequential" dashtype dashed linecolor rgb grey
unset multiplot

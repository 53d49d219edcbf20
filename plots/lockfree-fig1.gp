# Cong and Bader's Fig. 1: the five spanning trees, in the paper's order.
load "style.inc"
kernels = "span-lock span-2phase span-lockfree span-spinlock span-race"
shown = "median_seconds"; quantity = "time (ms)"
load "panels.inc"

bar = 0.16
set boxwidth 0.9 * bar absolute
set style fill solid noborder
x_of(k) = place(0) + (k - 3) * bar
do for [g=1:graphs] {
    eval begin_panel
    set yrange [0:Most[g] > 0 ? 1.08 * Most[g] : 1]
    plot -1, \
        for [k=1:5] data using (x_of(k)):(ms(g, word(kernels, k), "median")) \
            with boxes linecolor rgb colour(word(kernels, k)), \
        for [k=1:5] data using (x_of(k)):(ms(g, word(kernels, k), "low")):(0): \
            (ms(g, word(kernels, k), "high") - ms(g, word(kernels, k), "low")) \
            with vectors heads size screen 0.002,90 fixed linecolor rgb "black"
}

caption = timing . sprintf("\nspan-race is wrong by design. Its bars count all trials, of which %d in %d were wrong; all others were verified.", \
    wrong, unsafe_trials)
eval begin_legend
plot [0:1] [0:1] for [k in kernels] '+' using (2):(2) title legend(k) with boxes linecolor rgb colour(k)
unset multiplot

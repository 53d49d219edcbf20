# Cong and Bader's premise that contention is rare: conflicts for each graft or find-min.
load "style.inc"
kernels = "span-lock span-2phase span-lockfree span-spinlock bor-lock bor-spinlock bor-lockfree"
shown = "conflict_rate"; quantity = "conflicts per graft or find-min"
load "panels.inc"

# One scale for all panels. A rate of 0 has a row of its own below it.
least = 1e-3; most = 1.0
do for [g=1:graphs] { least = lower(least, Least[g]); most = higher(most, Most[g]) }
bottom = floor(log10(least)); top = ceil(log10(most))
set yrange [bottom - 1.5:top + 0.2]
set ytics ("none" bottom - 1)
set for [e=bottom:top] ytics add (e == 0 ? "1" : sprintf("1e%d", e) e)
height_of(rate) = rate != rate ? NaN : rate > 0 ? log10(rate) : bottom - 1

do for [g=1:graphs] {
    eval begin_panel
    plot top + 9, for [k=1:words(kernels)] data \
        using (place(0) + (k - 4) * 0.11):(height_of(pick(g, word(kernels, k), shown))) \
        with points linewidth 1.4 linecolor rgb colour(word(kernels, k)) pointtype marker(word(kernels, k)) pointsize dot
}

caption = sprintf("Means of %d verified trials. %s.\nA conflict is a failed CAS, a lost election or a lock that was held.", trials, machine)
eval begin_legend
plot [0:1] [0:1] for [k in kernels] 2 title k with points linewidth 1.4 linecolor rgb colour(k) pointtype marker(k) pointsize dot
unset multiplot

# The best peer's time over ours: a panel for each kernel, a row for each graph, and the geometric mean of the four.
load "style.inc"
four = "random mesh grid kronecker"

stats data using (strcol("kernel"), 1) nooutput
array Label[STATS_records]; array Name[STATS_records]
graphs = 0; kernels = ""; counts = ""; least = 0.8; most = 2.0; machine = ""; trials = 0; confidence = 1.0
has_ratio(_) = strcol("status") eq "ok" && strcol("peer_ratio") ne ""
note(_) = ((graphs == 0 || strcol("label") ne Label[graphs]) ? (graphs = graphs + 1, Label[graphs] = strcol("label"), \
    Name[graphs] = clipped(strcol("label"), 22) . origin(0), 0) : 0, kernels = add(kernels, strcol("kernel")), \
    counts = add(counts, strcol("threads")), machine = machine_of(0), has_ratio(0) ? (trials = column("trials"), \
    confidence = lower(confidence, column("confidence")), least = lower(least, column("peer_ratio_low")), \
    most = higher(most, column("peer_ratio_high"))) : 0, 0)
stats data using (is_header(0) ? 0 : note(0)) nooutput
if (words(counts) > 2) { counts = word(counts, 1) . " " . word(counts, words(counts)) } # more would crowd a row

is_mine(k, t) = !is_header(0) && strcol("kernel") eq word(kernels, k) && strcol("threads") eq word(counts, t)
array Mean[2 * words(kernels)]; with_mean = 0
do for [k=1:words(kernels)] { do for [t=1:words(counts)] {
    product = 1.0; found = 0
    stats data using (is_mine(k, t) && has_ratio(0) && place_in(four, strcol("label")) ? \
        (product = product * column("peer_ratio"), found = found + 1) : 0) nooutput
    Mean[2 * k - 2 + t] = found == 4 ? product**0.25 : NaN
    with_mean = with_mean || found == 4
} }

rows = graphs + with_mean
width = higher(8, 2.1 + 3.1 * words(kernels)); height = 0.4 * rows + 1.95
eval begin_figure
set multiplot layout 1, words(kernels) margins 2.0 / width, 1 - 0.15 / width, 1.5 / height, 1 - 0.4 / height spacing 0.2 / width, 0
set yrange [rows + 0.5:0.5]
low = least / 1.15; right = most * 1.15; high = right * (right / low)**0.75 # the names stand in the last part
set logscale x; set xrange [low:high]; unset mxtics
set xtics ("1" 1)
tick(value) = value <= right ? value : 1
set for [e=-2:3] for [s in right / low > 100 ? "1" : "1 2 5"] xtics add (sprintf("%g", tick(s * 10.0**e)) tick(s * 10.0**e))
set grid xtics noytics
set xlabel "the best peer's time over ours" offset 0,0.3
set arrow 99 from 1, graph 0 to 1, graph 1 nohead dashtype dashed linecolor rgb grey
set for [r=1:rows - 1] arrow r from graph 0, first r + 0.5 to graph 1, first r + 0.5 nohead linecolor rgb "#e6e6e6" back
unset key
shift(t) = 0.42 * (t - (words(counts) + 1) / 2.0)
row(t) = (sum [g_=1:graphs] (Label[g_] eq strcol("label") ? g_ : 0)) + shift(t)
ratio(k, t, end) = is_mine(k, t) && has_ratio(0) ? column("peer_ratio" . end) : NaN
said(_) = has_ratio(0) ? sprintf("%.2f %s", column("peer_ratio"), strcol("best_peer")) : strcol("status") eq "ok" ? "no peer ran" : strcol("status")
shape(t) = t == 1 ? 6 : 7
do for [k=1:words(kernels)] {
    set title word(kernels, k) offset 0,-0.5
    set ytics ("" 1) scale 0 font ",8.5"
    set for [r=1:rows] ytics add ((k > 1 ? "" : r > graphs ? "geometric mean of the four" : Name[r]) r)
    plot -1, for [t=1:words(counts)] data using (ratio(k, t, "")):(row(t)):(ratio(k, t, "_low")):(ratio(k, t, "_high")) \
            with xerrorbars linecolor rgb colour(word(kernels, k)) pointtype shape(t) pointsize dot, \
        for [t=1:words(counts)] data using (right):(is_mine(k, t) ? row(t) : NaN):(said(0)) with labels left font ",7.5" textcolor rgb grey, \
        for [t=1:with_mean * words(counts)] [1:1:1] '+' using (Mean[2 * k - 2 + t]):(rows + shift(t)) \
            with points linecolor rgb "black" pointtype shape(t) pointsize dot, \
        for [t=1:with_mean * words(counts)] [1:1:1] '+' using (right):(rows + shift(t)):(sprintf("%.2f", Mean[2 * k - 2 + t])) with labels left font ",7.5"
}

unset arrow
caption = sprintf("Medians of %d rounds that took turns; whiskers are %.0f%% intervals. Each peer has its best setting, and we our defaults.\n%s.%s", \
    trials, floor(100 * confidence), machine, with_mean ? " The four are random, mesh, grid and kronecker." : "")
eval begin_legend
set key maxrows 1 width 0 at screen 0.5, 0.85 / height
plot [0:1] [0:1] for [t=1:words(counts)] 2 title word(counts, t) . (word(counts, t) eq "1" ? " thread" : " threads") \
    with points linecolor rgb "black" pointtype shape(t) pointsize dot
unset multiplot

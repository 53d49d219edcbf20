# What each idea of Mayeres, Newton and Tonner's section 9 buys: a row for each step, a panel for each graph.
load "style.inc"
steps_in_all = 10
tuned(settings) = "sssp-pairing-tuned:" . settings . "precision=0"
array Step[steps_in_all] = ["sssp-pairing:flat=1", "sssp-pairing", "sssp-pairing:preload=0", \
    tuned("local=1 ties=0 pairing=0 batch=0 grain=0 "), tuned("ties=0 pairing=0 batch=0 grain=0 "), \
    tuned("ties=0 batch=0 grain=0 "), tuned("ties=0 batch=0 "), tuned("batch=0 "), tuned(""), "sssp-pairing-tuned"]
array Idea[steps_in_all] = ["the paper's heap, flat start (8)", "+ a structured start (9.3)", "+ no start-up: insert when reached", \
    "+ no search: lazy decrease (9.3)", "+ local melding (9.2)", "+ parallel pairing (9.1)", "+ low degrees on one thread", \
    "+ equal keys meld into one node", "+ all ties in one round (5)", "+ far keys rounded"]
step(_) = sum [s_=1:steps_in_all] (Step[s_] eq variant(0) ? s_ : 0)

stats data using (strcol("kernel"), 1) nooutput
array Label[STATS_records]; array Heading[STATS_records]; array Least[STATS_records]; array Most[STATS_records]
graphs = 0; counts = ""; trials = 0; confidence = 1.0; machine = ""
new_graph(_) = (graphs = graphs + 1, Label[graphs] = strcol("label"), Least[graphs] = 1e300, Most[graphs] = 0, \
    Heading[graphs] = clipped(strcol("label"), 24) . origin(0) . "\n" . size_of(0), 0)
note_time(_) = (trials = column("trials"), confidence = lower(confidence, column("confidence")), \
    Least[graphs] = lower(Least[graphs], 1e3 * column("low_seconds")), \
    Most[graphs] = higher(Most[graphs], 1e3 * column("high_seconds")), 0)
note(_) = ((graphs == 0 || strcol("label") ne Label[graphs]) ? new_graph(0) : 0, machine = machine_of(0), \
    counts = add(counts, strcol("threads")), strcol("status") eq "ok" ? note_time(0) : 0)
stats data using (is_header(0) ? 0 : note(0)) nooutput

if (words(counts) > 2) { counts = word(counts, 1) . " " . word(counts, words(counts)) } # more would crowd a row
width = higher(8, 2.7 + 2.6 * graphs); height = 5.5
eval begin_figure
set multiplot layout 1, graphs margins 2.55 / width, 1 - 0.3 / width, 1.4 / height, 1 - 0.6 / height spacing 0.25 / width, 0
set yrange [steps_in_all + 0.5:0.5]
set logscale x; unset mxtics
set grid xtics noytics
set xlabel "time (ms)" offset 0,0.3
unset key

is_mine(g, t) = strcol("label") eq Label[g] && strcol("threads") eq word(counts, t) && step(0) > 0
row(t) = step(0) + 0.36 * (t - (words(counts) + 1) / 2.0) / higher(words(counts) - 1, 1)
ms(g, t, name) = is_mine(g, t) && strcol("status") eq "ok" ? 1e3 * column(name . "_seconds") : NaN
gap(_) = strcol("status") eq "timeout" ? "over " . strcol("reason")[strstrt(strcol("reason"), "than") + 5:] : strcol("status")
shape(t) = t == 1 ? 6 : 7
do for [g=1:graphs] {
    set title Heading[g] font ",8.5" offset 0,-0.4
    set ytics ("" 1) scale 0
    set for [s=1:steps_in_all] ytics add ((g == 1 ? Idea[s] : "") s)
    set for [s=1:steps_in_all - 1] arrow s from graph 0, first s + 0.5 to graph 1, first s + 0.5 nohead linecolor rgb "#e6e6e6" back
    low = Most[g] > 0 ? Least[g] / 1.5 : 1; high = Most[g] > 0 ? Most[g] * 1.5 : 10
    set xtics ("" low)
    set for [e=floor(log10(low)):ceil(log10(high))] for [s in high / low > 500 ? "1" : high / low > 30 ? "1 3" : "1 2 5"] \
        xtics add (sprintf("%g", s * 10.0**e) s * 10.0**e)
    set xrange [low:high]
    plot -1, \
        for [t=1:words(counts)] for [k in "sssp-pairing sssp-pairing-tuned"] \
            data using (strcol("kernel") eq k ? ms(g, t, "median") : NaN):(row(t)):(ms(g, t, "low")):(ms(g, t, "high")) \
            with xerrorbars linecolor rgb colour(k) pointtype shape(t) pointsize dot, \
        for [t=1:words(counts)] data using (high):(is_mine(g, t) && strcol("status") ne "ok" ? row(t) : NaN):(gap(0)) \
            with labels right font ",8" textcolor rgb grey
}

unset arrow
caption = sprintf("Each row keeps the ideas above it; in brackets, the paper's section. Red is sssp-pairing, and blue sssp-pairing-tuned.\n") . \
    sprintf("Medians of %d verified trials; whiskers are %.0f%% intervals. %s.", trials, floor(100 * confidence), machine)
eval begin_legend
set key maxrows 1 width 0 at screen 0.5, 0.75 / height
plot [0:1] [0:1] for [t=1:words(counts)] 2 title word(counts, t) . (word(counts, t) eq "1" ? " thread" : " threads") \
    with points linecolor rgb "black" pointtype shape(t) pointsize dot
unset multiplot

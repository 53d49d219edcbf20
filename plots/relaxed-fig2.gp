# Alistarh, Koval and Nadiradze's Fig. 2: overhead by queue multiplier, a panel for each thread count.
load "counts.inc"
team(_) = strcol("simulated") eq "yes" ? sprintf("s%d", setting("inflight")) : "m" . strcol("threads")
teams = ""
stats data using (teams = is_header(0) ? teams : add(teams, team(0)), 0) nooutput
columns = words(teams) == 4 ? 2 : lower(words(teams), 3); lines = (words(teams) + columns - 1) / columns
eval begin_grid

curves = graphs; log_y = 0; y_ceiling = 1
colour_of(s) = nth_colour(s); marker_of(s) = nth_marker(s)
has(s) = strcol("label") eq Label[s] && team(0) eq shown
X(_) = setting("multiplier")
Y(end) = 100 * (count("overhead", end) - 1)
set xlabel "queues for each thread"; set ylabel "extra tasks (%)"
do for [shown in teams] {
    set title shown[2:] . (shown[2:] eq "1" ? " thread" : " threads") . (shown[1:1] eq "s" ? ", SIMULATED by sssp-relaxed" : ", measured with sssp-multiqueue")
    load "curves.inc"
}

caption = sprintf("Means and ranges of %s verified trials. %s.%s", trials, machine, left_out)
eval begin_legend
plot [0:1] [0:1] for [s=1:graphs] 2 title short_heading(s) with linespoints @curve_style
unset multiplot

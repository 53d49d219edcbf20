# Theorems 3.3 and 5.1 of Alistarh, Koval and Nadiradze: extra steps against n and against k.
shown = "random adversary multiqueue"
counted = "extra_steps"; quantity = "extra steps"
first_note = "k = 8, or 8 queues"; floor_by_n = 0.6
more_guides = ', log(x) / 8 dashtype dashed linecolor rgb "black"'
second = "by-k"; second_note = ""; second_axis = "k, or the number of queues"
X2(_) = setting(scheduler(0) eq "multiqueue" ? "queues" : "k")
load "incremental.inc"
plot [0:1] [0:1] for [s=1:curves] 2 title word(shown, s) with linespoints @curve_style, \
    2 title "a multiple of ln n" dashtype dotted linewidth 1.6 linecolor rgb grey, \
    2 title "lower bound, (ln n) / 8" dashtype dashed linecolor rgb "black"
unset multiplot

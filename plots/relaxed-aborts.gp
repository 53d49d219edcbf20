# Theorem 4.3 of Alistarh, Koval and Nadiradze: aborted transactions against n and against C.
shown = "random adversary"
counted = "aborts"; quantity = "aborts"
first_note = "k = 8, C = 16"; floor_by_n = NaN; more_guides = ""
second = "by-C"; second_note = ", k = 8"; second_axis = "interval contention, C"
X2(_) = setting("contention")
load "incremental.inc"
plot [0:1] [0:1] for [s=1:curves] 2 title word(shown, s) with linespoints @curve_style, \
    2 title "a multiple of ln n" dashtype dotted linewidth 1.6 linecolor rgb grey
unset multiplot

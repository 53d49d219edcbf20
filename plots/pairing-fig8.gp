# Mayeres, Newton and Tonner's Fig. 8: the sizes of their graphs, beside those that were measured.
load "style.inc"
papers = "Amazon patents BerkStan"
papers_vertices = "262111 3774768 685230"
papers_edges = "1234877 16518948 7600595"

stats data using (strcol("kernel"), 1) nooutput
array Cell[8 * (STATS_records + 1)]
rows = 0; label = ""; stand_ins = 0
grouped(digits) = strlen(digits) > 3 ? grouped(digits[1:strlen(digits) - 3]) . "," . digits[strlen(digits) - 2:] : digits
from_paper(list) = place_in(papers, label) ? grouped(word(list, place_in(papers, label))) : "-"
put(place, text) = (Cell[8 * rows + place] = text, 0)
new_row(_) = (rows = rows + 1, label = strcol("label"), stand_ins = stand_ins + (strcol("stands_in_for") ne ""), \
    put(1, clipped(label, 16)), put(2, origin(0) eq "" ? "the file" : origin(0)[3:strlen(origin(0)) - 1]), \
    put(3, grouped(strcol("vertices"))), put(4, grouped(strcol("edges"))), put(5, "-"), put(6, "-"), \
    put(7, from_paper(papers_vertices)), put(8, from_paper(papers_edges)))
note(_) = (strcol("label") ne label ? new_row(0) : 0, \
    strcol("reached") ne "" ? put(5, strcol("source")) + put(6, grouped(strcol("reached"))) : 0)
stats data using (is_header(0) ? 0 : note(0)) nooutput

heads = 'Graph Measured Vertices Edges Source Reached "Paper: vertices" edges'
places = "0.2 1.3 3.6 4.6 5.5 6.4 7.8 8.8"
width = 9; height = 0.95 + 0.27 * rows
eval begin_figure
set margins 0, 0, 0, 0
unset border; unset tics; unset grid; unset key
y_of(row) = height - 0.6 - 0.27 * row
set label "Sizes of the graphs" . (stand_ins ? sprintf(" (generated stand-ins: %d of %d)", stand_ins, rows) : "") \
    at width / 2.0, height - 0.2 center
do for [c=1:8] {
    do for [row=0:rows] {
        entry = row ? Cell[8 * row + c] : word(heads, c)
        if (c <= 2) { set label entry at real(word(places, c)), y_of(row) left } \
        else { set label entry at real(word(places, c)), y_of(row) right }
    }
}
set for [y in "-0.55 0.5"] arrow from 0.15, y_of(real(y)) to width - 0.15, y_of(real(y)) nohead linecolor rgb grey
set arrow from 0.15, y_of(rows + 0.55) to width - 0.15, y_of(rows + 0.55) nohead linecolor rgb grey
plot [0:width] [0:height] -1

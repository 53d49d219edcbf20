# Mayeres, Newton and Tonner's Fig. 11: Berkeley-Stanford.
wanted = 3
load "pairing.inc"

# Mayeres, Newton and Tonner's Fig. 10: patents.
wanted = 2
load "pairing.inc"

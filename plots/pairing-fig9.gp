# Mayeres, Newton and Tonner's Fig. 9: Amazon.
wanted = 1
load "pairing.inc"

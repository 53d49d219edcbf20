/* Summaries of trial times that assume no distribution (Hoefler and Belli, SC15). */
#pragma once

#include <stddef.h>

struct ct_interval {
    double value, low, high;
};

struct ct_statistics {
    /* The interval is the narrowest symmetric pair of order statistics that holds the true median
     * with a chance of 95%. Fewer than six trials give their whole range, and less confidence. */
    struct ct_interval median;
    double confidence;
    double minimum, maximum, mean, deviation; /* the deviation of one trial is NAN */
};

/* Sorts `values`, of which there is at least one. */
struct ct_statistics ct_summarise(double *values, size_t count);

/* Baseline over time. The interval holds whenever both medians' intervals do. */
struct ct_interval ct_speed_up(struct ct_interval baseline, struct ct_interval time);

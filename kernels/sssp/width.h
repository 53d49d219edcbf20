/* Chooses the bucket width for sssp-fast. Narrow buckets hold too little work for a round; in wide
 * ones, vertices improve after their scan and are scanned again. A sample gives the first guess,
 * and the counts of the search correct it, so weights need follow no known distribution. */
#pragma once

#include "kernels/graph/graph.h"

struct ct_width_guess {
    double width;
    bool small_weights; /* distances will probably fit 32 bits */
};

struct ct_width_guess ct_guess_width(const struct ct_graph *graph, uint64_t seed);

/* Totals over all threads since the search began. */
struct ct_progress {
    uint64_t rounds;
    uint64_t scans;
    uint64_t redone;  /* improvements of a vertex that was in the current bucket already */
    uint64_t refiled; /* entries that were moved from one bucket to another */
    int64_t blocks;   /* in use now */
};

/* Returns by how many powers of two to widen (above 0) or narrow (below 0) the buckets. `judged` is
 * the progress at the last verdict, and is updated when there is enough news for another. */
int ct_judge_width(struct ct_progress *judged, struct ct_progress now, int threads);

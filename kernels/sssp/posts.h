/* The one barrier of an sssp-fast round. Each thread posts its state, and learns the sum of all.
 *
 * Waiting for the posts is the barrier, so there is no counter for all threads to write. In a large
 * team the first of each group sums up its group, so that a thread reads 16 + T / 16 lines and not
 * T. */
#pragma once

#include "kernels/sssp/scan.h"

enum { CT_POST_GROUP = 16 };

struct ct_standing {
    uint64_t lowest; /* bucket */
    struct ct_progress progress;
    bool overflowed, out_of_memory;
};

/* Rounds use two arrays of these in turn, so a slow thread can still read the last round's while a
 * fast one writes the next. */
struct ct_post {
    struct ct_notice {
        _Alignas(CT_CACHE_LINE) _Atomic uint64_t round; /* written last */
        struct ct_standing standing;
    } own, group; /* the second is used by the first of a group */
    _Alignas(CT_CACHE_LINE) struct ct_block *_Atomic blocks; /* of the lowest bucket */
};

/* Begins the scanner's next round. The result is the same on every thread. */
struct ct_standing ct_exchange_posts(struct ct_scanner *scanner, struct ct_post *posts, int me,
                                     int threads);

/* The lowest bucket in a thread's group, after the exchange. */
static inline uint64_t ct_group_lowest(const struct ct_post *posts, int thread, int threads)
{
    return threads > CT_POST_GROUP ? posts[thread - thread % CT_POST_GROUP].group.standing.lowest
                                   : posts[thread].own.standing.lowest;
}

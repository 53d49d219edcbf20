#include "kernels/sssp/width.h"

#include "kernels/graph/sort.h"
#include "kernels/sssp/buckets.h"

#include <math.h>

enum {
    SAMPLES = 256,
    SMALL_WEIGHT = 1 << 23, /* 32 bits hold paths of 512 such arcs */
    /* A round costs about as much as this many scans a thread: the barrier, and the half-empty
     * blocks whose cache misses overlap with nothing. */
    ROUND_COST = 256,
    /* A small-world search starts with a few dozen tiny rounds, which must not widen the buckets.
     */
    ROUNDS_TO_JUDGE = 48,
    SCANS_TO_JUDGE = 16384, /* per thread; waste shows after this many even within a few rounds */
};

/* Widen while rounds cost more than this share of the scans and repeated work is rarer than they.
 */
static const double tolerable_overhead = 0.05;
/* Narrow when repeated work is this share of the scans beyond what the rounds cost. */
static const double tolerable_waste = 0.15;

/* Meyer and Sanders's rule, for any distribution: the width at which a vertex that the search
 * arrives at has less than one lighter arc, so that chains of re-insertions die out. */
struct ct_width_guess ct_guess_width(const struct ct_graph *graph, uint64_t seed)
{
    struct ct_width_guess guess = {1, ct_weight_size(graph->weights.type) == sizeof(uint32_t)};
    struct ct_pair samples[SAMPLES], spare[SAMPLES];
    uint64_t count = 0, degrees = 0;
    for (unsigned i = 0; i < SAMPLES && graph->arcs > 0; i++) {
        uint64_t arc = ct_random_below(seed, i, graph->arcs);
        degrees += ct_degree(graph, graph->targets[arc]);
        samples[count] = (struct ct_pair){ct_weight_key(graph->weights, arc), arc};
        count += ct_weight_real(graph->weights, arc) > 0;
    }
    if (count == 0)
        return guess;
    const struct ct_pair *sorted = ct_sort(samples, spare, count);
    uint64_t rank = (count - 1) * SAMPLES / (degrees + SAMPLES);
    guess.width =
        ldexp(1, ilogb(fmax(ct_weight_real(graph->weights, sorted[rank].value), 0x1p-900)));
    guess.small_weights &= ct_weight_real(graph->weights, sorted[count / 2].value) < SMALL_WEIGHT;
    return guess;
}

int ct_judge_width(struct ct_progress *judged, struct ct_progress now, int threads)
{
    double rounds = (double)(now.rounds - judged->rounds);
    double scans = (double)(now.scans - judged->scans);
    double redone = (double)(now.redone - judged->redone);
    double overhead = rounds * ROUND_COST * threads + (double)(now.refiled - judged->refiled) / 4;

    /* A change refiles every entry, so the work since the last verdict must have paid for that. */
    bool affordable = scans + overhead > (double)now.blocks * CT_BLOCK_ENTRIES / 4;
    bool many_rounds = rounds >= ROUNDS_TO_JUDGE;
    bool wasteful = redone > tolerable_waste * scans + overhead;
    if (!affordable || !(many_rounds || (wasteful && scans > (double)SCANS_TO_JUDGE * threads)))
        return 0;

    *judged = now;
    if (wasteful)
        return redone > scans / 2 ? -2 : -1;
    if (overhead < tolerable_overhead * scans || 4 * redone > fmin(overhead, scans))
        return 0;
    return overhead > 8 * scans ? 2 : 1;
}

#include "kernels/sssp/posts.h"

#include "kernels/sync/spin.h"

/* Release and acquire on `round` pass on the standing, the posted blocks and the distances; through
 * a group's notice too, since its writer has acquired its members'. */
static void publish(struct ct_notice *notice, struct ct_standing standing)
{
    notice->standing = standing;
    atomic_store_explicit(&notice->round, standing.progress.rounds, memory_order_release);
}

static void add(struct ct_standing *sum, struct ct_notice *notice)
{
    for (unsigned spins = 0;
         atomic_load_explicit(&notice->round, memory_order_acquire) != sum->progress.rounds;)
        ct_spin(&spins);
    const struct ct_standing *more = &notice->standing;
    sum->lowest = ct_min(sum->lowest, more->lowest);
    sum->progress.scans += more->progress.scans;
    sum->progress.work += more->progress.work;
    sum->progress.redone += more->progress.redone;
    sum->progress.refiled += more->progress.refiled;
    sum->progress.blocks += more->progress.blocks;
    sum->progress.taken += more->progress.taken;
    sum->overflowed |= more->overflowed;
    sum->out_of_memory |= more->out_of_memory;
}

/* Of the threads from `first` to before `end`, or with a step, of their groups. */
static struct ct_standing sum_up(struct ct_post *posts, int first, int end, int step,
                                 uint64_t round)
{
    struct ct_standing sum = {.lowest = CT_NO_BUCKET, .progress.rounds = round};
    for (int thread = first; thread < end; thread += step)
        __builtin_prefetch(step > 1 ? &posts[thread].group : &posts[thread].own);
    for (int thread = first; thread < end; thread += step)
        add(&sum, step > 1 ? &posts[thread].group : &posts[thread].own);
    return sum;
}

struct ct_standing ct_exchange_posts(struct ct_scanner *scanner, struct ct_post *posts, int me,
                                     int threads)
{
    struct ct_buckets *buckets = &scanner->buckets;
    uint64_t round = ++scanner->progress.rounds, lowest = ct_buckets_lowest(buckets);
    scanner->progress.blocks = buckets->blocks;
    ct_store(&posts[me].blocks, buckets->ring[lowest % CT_RING]);
    publish(&posts[me].own, (struct ct_standing){lowest, scanner->progress, scanner->overflowed,
                                                 buckets->pagelets.arena.failed});
    if (threads <= CT_POST_GROUP)
        return sum_up(posts, 0, threads, 1, round);
    if (me % CT_POST_GROUP == 0)
        publish(&posts[me].group,
                sum_up(posts, me, me + CT_POST_GROUP < threads ? me + CT_POST_GROUP : threads, 1,
                       round));
    return sum_up(posts, 0, threads, CT_POST_GROUP, round);
}

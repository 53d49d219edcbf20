/* What becomes of sssp-fast's offers: those that improve a distance lower it, and queue the vertex.
 */
#pragma once

#include "kernels/sssp/scan.h"

/* An atomic minimum, which linearizes at its CAS or at the load that rejects it. */
CT_INLINE void ct_apply_offer(enum ct_distance_type type, bool alone, struct ct_scanner *scanner,
                              void *values, ct_vertex v, uint64_t distance)
{
    struct ct_buckets *buckets = &scanner->buckets;
    uint64_t old;
    while (distance < (old = ct_load_distance(type, values, v)) && !alone &&
           !ct_swap_distance(type, values, v, old, distance))
        scanner->failed_cas++;
    if (alone)
        ct_store_distance(type, values, v, ct_min(distance, old));
    if (distance > scanner->filed || distance >= old)
        return;
    if (__builtin_expect(ct_bucket_of(buckets, type, old) == buckets->current, false) &&
        old != ct_unreached(type))
        scanner->progress.redone += CT_VERTEX_WORK + ct_degree(&scanner->graph, v);
    ct_buckets_push(buckets, ct_bucket_of(buckets, type, distance),
                    (struct ct_entry){v, ct_distance_tag(distance)});
}

/* The same for the first `count` of scanner->offers, in stages. `seek_leaves` is only for a slice
 * of a hub in an undirected graph, which was queued in an earlier round. */
void ct_relax_offers(struct ct_scanner *scanner, size_t count, bool seek_leaves);

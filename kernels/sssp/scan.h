/* One thread's work on blocks of queued vertices, for sssp-fast.
 *
 * A block is scanned in stages: drop the stale entries, copy the arcs of the rest into one flat
 * list of offers, keep the offers that improve their target, and apply those. Each stage is a loop
 * that prefetches ahead, and only the last has a branch that depends on a cache miss. */
#pragma once

#include "kernels/sssp/buckets.h"
#include "kernels/sssp/width.h"

enum {
    CT_SLICE_ARCS = 2048, /* a vertex with more is scanned in slices, which others can steal */
    CT_MAX_OFFERS = 1024, /* offers that are collected before they are applied */
    CT_OFFER_ROOM = CT_MAX_OFFERS + CT_SLICE_ARCS + 64, /* loops read and write a little ahead */
};

struct ct_scanner {
    struct ct_graph graph;
    struct ct_distances distances;
    struct ct_progress progress;
    uint64_t failed_cas;
    bool overflowed; /* a distance does not fit 32 bits */
    struct ct_buckets buckets;
    ct_vertex offer_targets[CT_OFFER_ROOM];
    uint64_t offer_distances[CT_OFFER_ROOM];
};

/* Relaxes the arcs of the block's vertices, queues those that improve, and recycles the block. */
void ct_scan_block(struct ct_scanner *scanner, struct ct_block *block);

/* Queues the live entries of a chain again, each under its bucket as it is now. */
void ct_refile(struct ct_scanner *scanner, struct ct_block *block);

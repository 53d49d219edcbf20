#include "kernels/sssp/buckets.h"

_Static_assert(sizeof(struct ct_block) == CT_PAGELET, "CT_BLOCK_ENTRIES fills a pagelet");

struct ct_block *ct_buckets_extend(struct ct_buckets *buckets, struct ct_block **chain)
{
    struct ct_block *block = buckets->free;
    if (block)
        buckets->free = ct_load(&block->next);
    else
        block = ct_pagelet_alloc(&buckets->pagelets);
    if (!block)
        return NULL;
    ct_store(&block->next, *chain);
    block->count = 0;
    block->slice = 0;
    buckets->blocks++;
    return *chain = block;
}

void ct_buckets_push_slice(struct ct_buckets *buckets, ct_vertex vertex, uint32_t slice)
{
    struct ct_block *block = ct_buckets_extend(buckets, &buckets->ring[buckets->current % CT_RING]);
    if (!block)
        return;
    block->count = CT_BLOCK_ENTRIES;
    block->slice = slice;
    block->entries[0].vertex = vertex;
}

uint64_t ct_buckets_lowest(const struct ct_buckets *buckets)
{
    uint64_t end = ct_min(buckets->current + CT_RING, buckets->nearest_far);
    for (uint64_t bucket = buckets->current; bucket < end; bucket++)
        if (buckets->ring[bucket % CT_RING])
            return bucket;
    return buckets->nearest_far;
}

struct ct_block *ct_buckets_take_far(struct ct_buckets *buckets)
{
    struct ct_block *far = buckets->far;
    buckets->far = NULL;
    buckets->nearest_far = CT_NO_BUCKET;
    return far;
}

struct ct_block *ct_buckets_take_all(struct ct_buckets *buckets)
{
    struct ct_block *all = ct_buckets_take_far(buckets);
    for (size_t slot = 0; slot < CT_RING; slot++)
        while (buckets->ring[slot]) {
            struct ct_block *block = buckets->ring[slot];
            buckets->ring[slot] = ct_load(&block->next);
            ct_store(&block->next, all);
            all = block;
        }
    return all;
}

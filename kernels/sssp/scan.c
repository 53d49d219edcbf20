#include "kernels/sssp/scan.h"

/* A block with more arcs is split, so that stealing can even out the load. */
enum { BLOCK_ARCS = 8192 };

/* Each offer is an atomic minimum, which linearizes at its CAS or at the load that rejects it.
 * A CAS waits for its cache line alone, so the lines are requested for writing beforehand. */
CT_INLINE void apply_offers(enum ct_distance_type type, struct ct_scanner *scanner, size_t count)
{
    struct ct_buckets *buckets = &scanner->buckets;
    void *values = scanner->distances.values;
    const ct_vertex *targets = scanner->offers.targets;
    uint64_t redone = 0;
    for (size_t i = 0; i < ct_min(count, CT_WRITES_AHEAD); i++)
        ct_prefetch_write(ct_distance_address(type, values, targets[i]));
    for (size_t i = 0; i < count; i++) {
        ct_prefetch_write(
            ct_distance_address(type, values, targets[ct_min(i + CT_WRITES_AHEAD, count - 1)]));
        ct_vertex v = targets[i];
        uint64_t distance = ct_offered(type, &scanner->offers, i), old;
        while (distance < (old = ct_load_distance(type, values, v))) {
            if (scanner->alone)
                ct_store_distance(type, values, v, distance);
            if (scanner->alone || ct_swap_distance(type, values, v, old, distance)) {
                if ((ct_bucket_of(buckets, type, old) == buckets->current) &
                    (int)(old != ct_unreached(type)))
                    redone += CT_VERTEX_WORK + ct_degree(&scanner->graph, v);
                ct_buckets_push(buckets, ct_bucket_of(buckets, type, distance),
                                (struct ct_entry){v, ct_distance_tag(distance)});
                break;
            }
            scanner->failed_cas++;
        }
    }
    scanner->progress.redone += redone;
}

CT_INLINE void relax_offers(enum ct_distance_type type, struct ct_scanner *scanner, size_t count)
{
    scanner->progress.work += count;
    if (scanner->horizon != CT_NO_HORIZON)
        count = ct_keep_offers_up_to(type, &scanner->offers, count, scanner->horizon);
    apply_offers(type, scanner,
                 ct_filter_fresh_offers(type, scanner->distances.values, &scanner->offers, count));
}

CT_INLINE void scan_slice(struct ct_scan_layout layout, struct ct_scanner *scanner,
                          struct ct_entry entry, uint32_t slice)
{
    const uint64_t *offsets = scanner->graph.offsets + entry.vertex;
    uint64_t first = offsets[0] + (uint64_t)slice * CT_SLICE_ARCS;
    struct ct_range arcs = {first, ct_min(first + CT_SLICE_ARCS, offsets[1])};
    uint64_t base = ct_load_distance(layout.distances, scanner->distances.values, entry.vertex);
    if (ct_distance_tag(base) == entry.tag)
        relax_offers(layout.distances, scanner,
                     ct_collect_offers(layout, &scanner->graph, base, arcs, &scanner->offers, 0));
}

/* The vertices of a block whose entries are not stale. */
struct live {
    size_t count;
    ct_vertex vertices[CT_BLOCK_ENTRIES];
    uint64_t distances[CT_BLOCK_ENTRIES];
};

CT_INLINE void find_live(enum ct_distance_type type, const struct ct_scanner *scanner,
                         const struct ct_block *block, struct live *live)
{
    const uint64_t *offsets = scanner->graph.offsets;
    void *values = scanner->distances.values;
    size_t count = 0, entries = block->count;
    /* In a loop of their own, or each load might wait for the address of the store before it. */
    for (size_t i = 0; i < entries; i++)
        live->distances[i] = ct_load_distance(type, values, block->entries[i].vertex);
    for (size_t i = 0; i < entries; i++) {
        uint64_t distance = live->distances[count] = live->distances[i];
        live->vertices[count] = block->entries[i].vertex;
        count += ct_distance_tag(distance) == block->entries[i].tag;
    }
    for (size_t i = 0; i < count; i++) /* only now, since most entries may be stale */
        __builtin_prefetch(&offsets[live->vertices[i]]);
    live->count = count;
}

/* Queues the live vertices from `first` on again, in blocks of no more than BLOCK_ARCS. */
static void split_off(struct ct_scanner *scanner, const struct live *live, size_t first)
{
    struct ct_buckets *buckets = &scanner->buckets;
    uint64_t load = BLOCK_ARCS;
    for (size_t i = first; i < live->count; i++) {
        if (load >= BLOCK_ARCS) {
            ct_buckets_extend(buckets, &buckets->ring[buckets->current % CT_RING]);
            load = 0;
        }
        load += ct_min(ct_degree(&scanner->graph, live->vertices[i]), CT_SLICE_ARCS);
        ct_buckets_push(buckets, buckets->current,
                        (struct ct_entry){live->vertices[i], ct_distance_tag(live->distances[i])});
    }
}

/* The arcs to scan now: all of them, or the first slice after queueing the others. */
CT_INLINE struct ct_range first_slice(struct ct_scanner *scanner, ct_vertex v, uint64_t distance)
{
    struct ct_range arcs = {scanner->graph.offsets[v], scanner->graph.offsets[v + 1]};
    for (uint32_t slice = 1; arcs.begin + (uint64_t)slice * CT_SLICE_ARCS < arcs.end; slice++)
        ct_buckets_push_slice(&scanner->buckets, (struct ct_entry){v, ct_distance_tag(distance)},
                              slice);
    return (struct ct_range){arcs.begin, ct_min(arcs.end, arcs.begin + CT_SLICE_ARCS)};
}

CT_INLINE void scan_vertices(struct ct_scan_layout layout, struct ct_scanner *scanner,
                             const struct ct_block *block)
{
    struct live live;
    find_live(layout.distances, scanner, block, &live);
    for (size_t i = 0; i < ct_min(live.count, CT_VERTICES_AHEAD); i++)
        ct_prefetch_vertex(layout, &scanner->graph, live.vertices[i]);

    size_t scanned = 0;
    for (uint64_t load = 0; scanned < live.count && load < BLOCK_ARCS;) {
        size_t offers = 0;
        for (; scanned < live.count && offers < CT_MAX_OFFERS; scanned++) {
            ct_prefetch_vertex(layout, &scanner->graph,
                               live.vertices[ct_min(scanned + CT_VERTICES_AHEAD, live.count - 1)]);
            uint64_t base = live.distances[scanned];
            if (layout.distances == CT_DISTANCE_U32 && base == ct_too_far(layout.distances))
                scanner->overflowed = true;
            offers = ct_collect_offers(layout, &scanner->graph, base,
                                       first_slice(scanner, live.vertices[scanned], base),
                                       &scanner->offers, offers);
        }
        relax_offers(layout.distances, scanner, offers);
        load += offers;
    }
    if (scanned < live.count)
        split_off(scanner, &live, scanned);
    scanner->progress.scans += scanned;
    scanner->progress.work += scanned * CT_VERTEX_WORK;
}

CT_INLINE void scan_as(struct ct_scan_layout layout, struct ct_scanner *scanner,
                       const struct ct_block *block)
{
    if (block->slice)
        scan_slice(layout, scanner, block->entries[0], block->slice);
    else
        scan_vertices(layout, scanner, block);
}

void ct_scan_block(struct ct_scanner *scanner, struct ct_block *block)
{
    CT_WITH_LAYOUT(scanner->distances.type, scanner->graph.weights.type, scan_as, scanner, block);
    ct_buckets_recycle(&scanner->buckets, block);
}

void ct_refile(struct ct_scanner *scanner, struct ct_block *block)
{
    struct ct_buckets *buckets = &scanner->buckets;
    enum ct_distance_type type = scanner->distances.type;
    while (block) {
        if (block->slice)
            ct_buckets_push_slice(buckets, block->entries[0], block->slice);
        for (size_t i = 0; !block->slice && i < block->count; i++) {
            struct ct_entry entry = block->entries[i];
            uint64_t distance = ct_load_distance(type, scanner->distances.values, entry.vertex);
            if (ct_distance_tag(distance) == entry.tag)
                ct_buckets_push(buckets,
                                ct_max(ct_bucket_of(buckets, type, distance), buckets->current),
                                entry);
        }
        scanner->progress.refiled += block->count;
        struct ct_block *next = ct_load(&block->next);
        ct_buckets_recycle(buckets, block);
        block = next;
    }
}

#include "kernels/sssp/scan.h"

enum {
    LANES = 8,         /* arcs are copied this many at a time, so a low degree costs no branch */
    BLOCK_ARCS = 8192, /* a block with more is split, so that stealing can even out the load */
    /* How far ahead each stage prefetches. Issued all at once, most prefetches would be dropped. */
    VERTICES_AHEAD = 16,
    READS_AHEAD = 48,
    WRITES_AHEAD = 24,
};

/* The types of one compiled copy of the scan. */
struct layout {
    enum ct_distance_type distances;
    enum ct_weight_type weights;
};

/* Distances need only relaxed order: they never rise, a stale one causes at worst a needless offer,
 * and whoever lowers one queues the vertex, then reads it again after that store or a barrier. */
CT_INLINE uint64_t load_distance(enum ct_distance_type type, void *values, ct_vertex v)
{
    return type == CT_DISTANCE_U32 ? ct_load((_Atomic uint32_t *)values + v)
                                   : ct_load((_Atomic uint64_t *)values + v);
}

CT_INLINE bool swap_distance(enum ct_distance_type type, void *values, ct_vertex v, uint64_t old,
                             uint64_t distance)
{
    uint32_t narrow = (uint32_t)old;
    return type == CT_DISTANCE_U32
               ? ct_cas((_Atomic uint32_t *)values + v, &narrow, (uint32_t)distance)
               : ct_cas((_Atomic uint64_t *)values + v, &old, distance);
}

CT_INLINE const void *distance_address(enum ct_distance_type type, const void *values, ct_vertex v)
{
    return (const char *)values + v * ct_distance_size(type);
}

/* Each offer is an atomic minimum, which linearizes at its CAS or at the load that rejects it.
 * A CAS waits for its cache line alone, so the lines are requested for writing beforehand. */
CT_INLINE void apply_offers(enum ct_distance_type type, struct ct_scanner *scanner, size_t count)
{
    struct ct_buckets *buckets = &scanner->buckets;
    void *values = scanner->distances.values;
    const ct_vertex *targets = scanner->offer_targets;
    uint64_t redone = 0;
    for (size_t i = 0; i < ct_min(count, WRITES_AHEAD); i++)
        ct_prefetch_write(distance_address(type, values, targets[i]));
    for (size_t i = 0; i < count; i++) {
        ct_prefetch_write(
            distance_address(type, values, targets[ct_min(i + WRITES_AHEAD, count - 1)]));
        ct_vertex v = targets[i];
        uint64_t distance = scanner->offer_distances[i], old;
        while (distance < (old = load_distance(type, values, v))) {
            if (swap_distance(type, values, v, old, distance)) {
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
    void *values = scanner->distances.values;
    ct_vertex *targets = scanner->offer_targets; /* past `count`: older ones, fit to prefetch */
    uint64_t *distances = scanner->offer_distances;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(distance_address(type, values, targets[i + READS_AHEAD]));
        ct_vertex target = targets[i];
        uint64_t distance = distances[i];
        targets[kept] = target;
        distances[kept] = distance;
        kept += distance < load_distance(type, values, target);
    }
    apply_offers(type, scanner, kept);
    scanner->progress.work += count;
}

/* Appends an offer for each of the arcs to the `count` there are, and returns the total. */
CT_INLINE size_t collect_offers(struct layout layout, struct ct_scanner *scanner, uint64_t base,
                                struct ct_range arcs, size_t count)
{
    const ct_vertex *from = scanner->graph.targets;
    struct ct_weights weights = {layout.weights, scanner->graph.weights.values};
    ct_vertex *targets = scanner->offer_targets;
    uint64_t *distances = scanner->offer_distances;
    uint64_t arc = arcs.begin, at = count;
    for (; arc < arcs.end && arc + LANES <= scanner->graph.arcs; arc += LANES, at += LANES)
#pragma omp simd
        for (size_t lane = 0; lane < LANES; lane++) {
            targets[at + lane] = from[arc + lane];
            distances[at + lane] = ct_distance_add(layout.distances, base, weights, arc + lane);
        }
    for (; arc < arcs.end; arc++, at++) { /* the graph's last few arcs */
        targets[at] = from[arc];
        distances[at] = ct_distance_add(layout.distances, base, weights, arc);
    }
    return count + (arcs.end - arcs.begin);
}

CT_INLINE void scan_slice(struct layout layout, struct ct_scanner *scanner, struct ct_entry entry,
                          uint32_t slice)
{
    const uint64_t *offsets = scanner->graph.offsets + entry.vertex;
    uint64_t first = offsets[0] + (uint64_t)slice * CT_SLICE_ARCS;
    struct ct_range arcs = {first, ct_min(first + CT_SLICE_ARCS, offsets[1])};
    uint64_t base = load_distance(layout.distances, scanner->distances.values, entry.vertex);
    if (ct_distance_tag(base) == entry.tag)
        relax_offers(layout.distances, scanner, collect_offers(layout, scanner, base, arcs, 0));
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
    size_t count = 0;
    for (size_t i = 0, entries = block->count; i < entries; i++) {
        struct ct_entry entry = block->entries[i];
        uint64_t distance = load_distance(type, values, entry.vertex);
        __builtin_prefetch(&offsets[entry.vertex]);
        live->vertices[count] = entry.vertex;
        live->distances[count] = distance;
        count += ct_distance_tag(distance) == entry.tag;
    }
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

CT_INLINE void prefetch_vertex(struct layout layout, const struct ct_graph *graph, ct_vertex v)
{
    struct ct_weights weights = {layout.weights, graph->weights.values};
    ct_prefetch_arcs(graph, weights, graph->offsets[v]);
    ct_prefetch_arcs(graph, weights, graph->offsets[v + 1]);
}

CT_INLINE void scan_vertices(struct layout layout, struct ct_scanner *scanner,
                             const struct ct_block *block)
{
    struct live live;
    find_live(layout.distances, scanner, block, &live);
    for (size_t i = 0; i < ct_min(live.count, VERTICES_AHEAD); i++)
        prefetch_vertex(layout, &scanner->graph, live.vertices[i]);

    size_t scanned = 0;
    for (uint64_t load = 0; scanned < live.count && load < BLOCK_ARCS;) {
        size_t offers = 0;
        for (; scanned < live.count && offers < CT_MAX_OFFERS; scanned++) {
            prefetch_vertex(layout, &scanner->graph,
                            live.vertices[ct_min(scanned + VERTICES_AHEAD, live.count - 1)]);
            uint64_t base = live.distances[scanned];
            if (layout.distances == CT_DISTANCE_U32 && base == ct_too_far(layout.distances))
                scanner->overflowed = true;
            offers = collect_offers(layout, scanner, base,
                                    first_slice(scanner, live.vertices[scanned], base), offers);
        }
        relax_offers(layout.distances, scanner, offers);
        load += offers;
    }
    if (scanned < live.count)
        split_off(scanner, &live, scanned);
    scanner->progress.scans += scanned;
    scanner->progress.work += scanned * CT_VERTEX_WORK;
}

CT_INLINE void scan_as(struct layout layout, struct ct_scanner *scanner,
                       const struct ct_block *block)
{
    if (block->slice)
        scan_slice(layout, scanner, block->entries[0], block->slice);
    else
        scan_vertices(layout, scanner, block);
}

/* Signed 32-bit weights are not negative here, so they read as unsigned ones. */
void ct_scan_block(struct ct_scanner *scanner, struct ct_block *block)
{
    if (scanner->distances.type == CT_DISTANCE_U32)
        scan_as((struct layout){CT_DISTANCE_U32, CT_WEIGHT_U32}, scanner, block);
    else if (scanner->distances.type == CT_DISTANCE_F64)
        scan_as((struct layout){CT_DISTANCE_F64, CT_WEIGHT_F64}, scanner, block);
    else if (scanner->graph.weights.type == CT_WEIGHT_I64)
        scan_as((struct layout){CT_DISTANCE_U64, CT_WEIGHT_I64}, scanner, block);
    else
        scan_as((struct layout){CT_DISTANCE_U64, CT_WEIGHT_U32}, scanner, block);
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
            uint64_t distance = load_distance(type, scanner->distances.values, entry.vertex);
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

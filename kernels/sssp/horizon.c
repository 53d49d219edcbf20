#include "kernels/sssp/horizon.h"

enum {
    /* The search explodes if it goes from the first of these shares of the arcs to the second
     * within the horizon's reach. A mesh takes hundreds of times as far. */
    FIRST_MARK = 1024,
    SECOND_MARK = 32,
    VERTEX_CHUNK = 2048,
};

void ct_consider_horizon(struct ct_horizon *horizon, struct ct_scanner *scanner, uint64_t work)
{
    const struct ct_buckets *buckets = &scanner->buckets;
    double now = (double)buckets->current / buckets->per_distance, limit = now + horizon->reach;
    if (horizon->reach == 0 || work < scanner->graph.arcs / FIRST_MARK)
        return;
    horizon->started = horizon->growing ? horizon->started : now;
    horizon->growing = true;
    if (work < scanner->graph.arcs / SECOND_MARK)
        return;
    enum ct_distance_type type = scanner->distances.type;
    bool fits = limit < (type == CT_DISTANCE_U32   ? 0x1p31
                         : type == CT_DISTANCE_U64 ? 0x1p63
                                                   : 0x1p1023);
    /* Within a bucket or two, it would be lifted before it had saved anything. */
    if (fits && now - horizon->started <= horizon->reach &&
        horizon->reach * buckets->per_distance >= 2)
        scanner->horizon = type == CT_DISTANCE_F64 ? ct_real_bits(limit) : (uint64_t)limit;
    horizon->reach = 0;
}

/* Relaxed loads will do: a stale distance belongs to a vertex that is queued again, and will offer.
 */
CT_INLINE uint64_t best_offer(struct ct_scan_layout layout, const struct ct_scanner *scanner,
                              ct_vertex v)
{
    const struct ct_graph *graph = &scanner->graph;
    struct ct_weights weights = {layout.weights, graph->weights.values};
    uint64_t best = ct_unreached(layout.distances);
    for (uint64_t arc = graph->offsets[v], end = graph->offsets[v + 1]; arc < end; arc++) {
        uint64_t base =
            ct_load_distance(layout.distances, scanner->distances.values, graph->targets[arc]);
        uint64_t none = -(uint64_t)(base == ct_unreached(layout.distances));
        best = ct_min(best, ct_distance_add(layout.distances, base & ~none, weights, arc) | none);
    }
    return best;
}

CT_INLINE void pull(struct ct_scan_layout layout, struct ct_scanner *scanner,
                    struct ct_range vertices)
{
    enum ct_distance_type type = layout.distances;
    struct ct_buckets *buckets = &scanner->buckets;
    void *values = scanner->distances.values;
    ct_vertex beyond[VERTEX_CHUNK] = {0};
    size_t count = 0;
    for (uint64_t v = vertices.begin; v < vertices.end; v++) {
        beyond[count] = (ct_vertex)v;
        bool far = ct_load_distance(type, values, (ct_vertex)v) > scanner->horizon;
        count += far & (ct_degree(&scanner->graph, v) > 0);
    }
    scanner->pulled += count;
    for (size_t i = 0; i < count; i++) {
        ct_prefetch_vertex(layout, &scanner->graph,
                           beyond[ct_min(i + CT_VERTICES_AHEAD / 2, count - 1)]);
        ct_vertex v = beyond[i];
        uint64_t best = best_offer(layout, scanner, v);
        scanner->progress.work += ct_degree(&scanner->graph, v);
        if (best >= ct_load_distance(type, values, v))
            continue;
        ct_store_distance(type, values, v, best); /* in this round, no other thread writes it */
        ct_buckets_push(buckets, ct_max(ct_bucket_of(buckets, type, best), buckets->current),
                        (struct ct_entry){v, ct_distance_tag(best)});
    }
}

void ct_lift_horizon(struct ct_scanner *scanner, _Atomic uint64_t *cursor)
{
    const struct ct_graph *graph = &scanner->graph;
    uint64_t size = ct_vertex_chunk(graph, VERTEX_CHUNK);
    for (uint64_t chunk; (chunk = ct_fetch_add(cursor, 1)) < ct_divide_up(graph->vertices, size);)
        CT_WITH_LAYOUT(scanner->distances.type, graph->weights.type, pull, scanner,
                       ct_chunk(graph->vertices, chunk, size));
    scanner->horizon = CT_NO_HORIZON;
}

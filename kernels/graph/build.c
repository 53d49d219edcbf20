/* Edge list to adjacency arrays, without atomics. One pass deals the arcs into bins of neighbouring
 * sources. Each bin is then sorted and cleared of repeats while it is in the cache. */
#include "kernels/graph/graph.h"
#include "kernels/graph/memory.h"
#include "kernels/graph/sort.h"

#include <omp.h>

enum {
    BIN_ARCS = 1 << 14, /* a bin and its sorting space fit the second-level cache */
    MAX_BINS = 1 << 12, /* more write streams than this thrash the cache while dealing */
};

struct builder {
    const struct ct_edges *edges;
    bool undirected;
    unsigned shift; /* source >> shift is the bin */
    uint64_t bins, parts;
    uint64_t *cursors;    /* [part][bin]: a count, then the place of the next arc */
    uint64_t *starts;     /* where each bin begins in `arcs` */
    uint64_t *kept;       /* the same for the graph, without the repeats */
    struct ct_pair *arcs; /* source << 32 | target, and the weight's key */
};

static void count_part(const struct builder *builder, uint64_t part)
{
    const struct ct_edges edges = *builder->edges;
    uint64_t *counts = builder->cursors + part * builder->bins;
    struct ct_range range = ct_share(edges.count, part, builder->parts);
    for (uint64_t i = range.begin; i < range.end; i++) {
        uint64_t u = edges.sources[i], v = edges.targets[i];
        counts[u >> builder->shift] += u != v;
        if (builder->undirected)
            counts[v >> builder->shift] += u != v;
    }
}

static void place_bins(const struct builder *builder)
{
    uint64_t next = 0;
    for (uint64_t bin = 0; bin < builder->bins; bin++) {
        for (uint64_t part = 0; part < builder->parts; part++) {
            uint64_t *cursor = &builder->cursors[part * builder->bins + bin], count = *cursor;
            *cursor = next;
            next += count;
        }
        builder->starts[bin + 1] = next;
    }
}

static void deal_part(const struct builder *builder, uint64_t part)
{
    const struct ct_edges edges = *builder->edges;
    uint64_t *cursors = builder->cursors + part * builder->bins;
    struct ct_range range = ct_share(edges.count, part, builder->parts);
    for (uint64_t i = range.begin; i < range.end; i++) {
        uint64_t u = edges.sources[i], v = edges.targets[i];
        if (u == v)
            continue;
        uint64_t weight = edges.weights.values ? ct_weight_key(edges.weights, i) : 1;
        builder->arcs[cursors[u >> builder->shift]++] = (struct ct_pair){u << 32 | v, weight};
        if (builder->undirected)
            builder->arcs[cursors[v >> builder->shift]++] = (struct ct_pair){v << 32 | u, weight};
    }
}

/* Sorts `arcs` in place, keeps the lightest of each run of repeats, and returns how many stay. */
static uint64_t sort_bin(struct ct_pair *arcs, struct ct_pair *spare, uint64_t count)
{
    const struct ct_pair *sorted = ct_sort(arcs, spare, count);
    uint64_t kept = 0;
    for (uint64_t i = 0; i < count; i++)
        if (kept > 0 && arcs[kept - 1].key == sorted[i].key)
            arcs[kept - 1].value = ct_min(arcs[kept - 1].value, sorted[i].value);
        else
            arcs[kept++] = sorted[i];
    return kept;
}

static bool sort_bins(const struct builder *builder)
{
    int failures = 0;
#pragma omp parallel default(none) shared(builder) reduction(+ : failures)
    {
        struct ct_pair *spare = NULL;
        uint64_t capacity = 0;
#pragma omp for schedule(dynamic)
        for (uint64_t bin = 0; bin < builder->bins; bin++) {
            uint64_t count = builder->starts[bin + 1] - builder->starts[bin];
            if (!spare || count > capacity) {
                ct_free(spare);
                capacity = 2 * count;
                spare = ct_alloc(capacity, sizeof *spare);
            }
            if (spare)
                builder->kept[bin + 1] =
                    sort_bin(builder->arcs + builder->starts[bin], spare, count);
            else
                failures++;
        }
        ct_free(spare);
    }
    for (uint64_t bin = 0; bin < builder->bins; bin++)
        builder->kept[bin + 1] += builder->kept[bin];
    return failures == 0;
}

static void copy_bin(const struct builder *builder, uint64_t bin, const struct ct_graph *graph)
{
    const struct ct_pair *from = builder->arcs + builder->starts[bin];
    struct ct_range vertices = ct_chunk(graph->vertices, bin, (uint64_t)1 << builder->shift);
    uint64_t arc = builder->kept[bin], end = builder->kept[bin + 1];
    for (uint64_t v = vertices.begin; v < vertices.end; v++) {
        for (; arc < end && from->key >> 32 == v; arc++, from++) {
            graph->targets[arc] = (ct_vertex)from->key;
            ct_weight_set_key(graph->weights, arc, from->value);
        }
        graph->offsets[v + 1] = arc;
    }
}

static bool build(const struct builder *builder, struct ct_graph *graph, struct ct_dropped *dropped)
{
#pragma omp parallel default(none) shared(builder)
    {
#pragma omp for
        for (uint64_t part = 0; part < builder->parts; part++)
            count_part(builder, part);
#pragma omp single
        place_bins(builder);
#pragma omp for
        for (uint64_t part = 0; part < builder->parts; part++)
            deal_part(builder, part);
    }
    if (!sort_bins(builder))
        return false;

    uint64_t dealt = builder->starts[builder->bins], copies = builder->undirected ? 2 : 1;
    graph->arcs = builder->kept[builder->bins];
    dropped->self_loops = builder->edges->count - dealt / copies;
    dropped->repeats = (dealt - graph->arcs) / copies;
    if (!ct_graph_alloc(graph))
        return false;
#pragma omp parallel for default(none) shared(builder, graph) schedule(dynamic)
    for (uint64_t bin = 0; bin < builder->bins; bin++)
        copy_bin(builder, bin, graph);
    return true;
}

bool ct_graph_build(struct ct_graph *graph, ct_vertex vertices, const struct ct_edges *edges,
                    bool undirected, struct ct_dropped *dropped)
{
    uint64_t arcs = edges->count * (undirected ? 2 : 1);
    struct builder builder = {
        .edges = edges,
        .undirected = undirected,
        .shift = ct_bit_width((vertices - 1) / ct_min(arcs / BIN_ARCS + 1, MAX_BINS)),
        .parts = (uint64_t)omp_get_max_threads(),
    };
    builder.bins = ct_divide_up(vertices, (uint64_t)1 << builder.shift);

    struct ct_arena scratch = {0};
    builder.cursors = ct_arena_alloc(&scratch, builder.parts * builder.bins, sizeof(uint64_t));
    builder.starts = ct_arena_alloc(&scratch, builder.bins + 1, sizeof(uint64_t));
    builder.kept = ct_arena_alloc(&scratch, builder.bins + 1, sizeof(uint64_t));
    builder.arcs = ct_arena_alloc(&scratch, arcs, sizeof *builder.arcs);
    *graph = (struct ct_graph){
        .vertices = vertices,
        .undirected = undirected,
        .weights.type = edges->weights.values ? edges->weights.type : CT_WEIGHT_U32,
    };
    bool built = !scratch.failed && build(&builder, graph, dropped);
    ct_arena_free(&scratch);
    return built;
}

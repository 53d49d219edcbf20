/* An exact Dijkstra on the tuned pairing heap: each reached vertex is scanned once, in order of
 * distance.
 *
 * It uses solution 2 of Mayeres, Newton and Tonner's section 5, which goes on popping while no new
 * distance can be less than the heap's minimum. That holds without a look at any arc for all the
 * vertices of the least key, so they form one round. A large round is shared out by nodes, and a
 * hub by arcs. Anything smaller stays on the leader, with no atomic operation.
 *
 * So its parallelism is the number of ties. Where all distances differ it runs on one thread. */
#include "kernels/kernel.h"
#include "kernels/queues/lazy_heap.h"
#include "kernels/sssp/offers.h"
#include "kernels/sssp/width.h"

enum { BATCH = CT_LAZY_SETTINGS, GRAIN };

enum {
    PART_VERTICES = 2 * CT_LAZY_MOST_ITEMS, /* at most, that one thread takes at a time */
    PARTS_PER_THREAD = 2,                   /* of a round that is too small for full parts */
    FEW_VERTICES = 4,                       /* below this, the stages cost more than they hide */
    CLEAR_VERTICES = 1 << 19,               /* a part of the first job: a huge page or two */
};

struct worker {
    _Alignas(CT_CACHE_LINE) uint64_t tasks;
    ct_vertex vertices[PART_VERTICES];
    struct ct_offers offers;
};

struct search {
    struct ct_graph graph;
    struct ct_distances distances;
    ct_vertex source;
    bool batch;
    uint64_t grain;
    struct worker *workers;
    ct_vertex *hubs; /* of this round, left for after it */
    bool overflowed; /* a distance does not fit 32 bits */
    atomic_bool failed;

    _Alignas(CT_CACHE_LINE) uint64_t key; /* of this round */
    struct ct_pointers parts;             /* each a list of nodes, by their sibling pointers */
    struct ct_range hub_arcs;
    size_t hub_slices;
    _Alignas(CT_CACHE_LINE) atomic_size_t hub_count;
    _Alignas(CT_CACHE_LINE) uint64_t rounds;
    struct ct_lazy_heap heap;
    struct ct_crew crew;
};

/* With other threads at work, an offer is an atomic minimum. Whoever lowers a distance pushes the
 * vertex, so no vertex is pushed twice with one key. */
CT_INLINE void offer(enum ct_distance_type type, struct search *search, int thread, bool alone,
                     ct_vertex v, uint64_t distance)
{
    void *values = search->distances.values;
    for (uint64_t old; distance < (old = ct_load_distance(type, values, v));) {
        if (alone)
            ct_store_distance(type, values, v, distance);
        else if (!ct_swap_distance(type, values, v, old, distance))
            continue;
        ct_lazy_push(&search->heap, thread, v, distance);
        return;
    }
}

CT_INLINE void relax_offers(enum ct_distance_type type, struct search *search, int thread,
                            bool alone, size_t count)
{
    struct ct_offers *offers = &search->workers[thread].offers;
    void *values = search->distances.values;
    for (size_t i = 0; i < ct_min(count, CT_READS_AHEAD); i++)
        __builtin_prefetch(ct_distance_address(type, values, offers->targets[i]));
    count = ct_filter_offers(type, values, offers, count);
    for (size_t i = 0; !alone && i < count; i++)
        ct_prefetch_write(ct_distance_address(type, values, offers->targets[i]));
    for (size_t i = 0; i < count; i++)
        offer(type, search, thread, alone, offers->targets[i], offers->distances[i]);
}

/* The arcs to scan now: none, if the vertex is a hub. */
CT_INLINE struct ct_range arcs_of(struct search *search, ct_vertex v, uint64_t hub_degree)
{
    struct ct_range arcs = {search->graph.offsets[v], search->graph.offsets[v + 1]};
    if (arcs.end - arcs.begin <= hub_degree)
        return arcs;
    search->hubs[ct_fetch_add(&search->hub_count, 1)] = v;
    return (struct ct_range){0, 0};
}

static uint64_t hub_degree(const struct search *search)
{
    return search->crew.threads > 1 ? ct_min(search->grain, CT_SLICE_ARCS) : CT_SLICE_ARCS;
}

/* Copies the vertices whose entries are not stale to the worker, and recycles the nodes. */
CT_INLINE size_t gather_live(enum ct_distance_type type, struct search *search, int thread,
                             struct ct_lazy_node *nodes)
{
    ct_vertex *vertices = search->workers[thread].vertices;
    size_t count = 0, live = 0;
    for (struct ct_lazy_node *next; nodes; nodes = next) {
        for (size_t i = 0; i < nodes->count; i++)
            vertices[count++] = nodes->items[i];
        next = nodes->sibling;
        ct_lazy_recycle(&search->heap, thread, nodes);
    }
    for (size_t i = 0; i < count; i++) {
        ct_vertex v = vertices[live] = vertices[i];
        __builtin_prefetch(&search->graph.offsets[v]);
        live += ct_load_distance(type, search->distances.values, v) == search->key;
    }
    search->workers[thread].tasks += live;
    return live;
}

CT_INLINE void scan_few(struct ct_layout layout, struct search *search, int thread, bool alone,
                        size_t count)
{
    const struct ct_graph *graph = &search->graph;
    struct ct_weights weights = {layout.weights, graph->weights.values};
    for (size_t i = 0; i < count; i++) {
        struct ct_range arcs =
            arcs_of(search, search->workers[thread].vertices[i], hub_degree(search));
        for (uint64_t arc = arcs.begin; arc < arcs.end; arc++)
            __builtin_prefetch(ct_distance_address(layout.distances, search->distances.values,
                                                   graph->targets[arc]));
        for (uint64_t arc = arcs.begin; arc < arcs.end; arc++)
            offer(layout.distances, search, thread, alone, graph->targets[arc],
                  ct_distance_add(layout.distances, search->key, weights, arc));
    }
}

CT_INLINE void scan_nodes(struct ct_layout layout, struct search *search, int thread, bool alone,
                          struct ct_lazy_node *nodes)
{
    struct worker *worker = &search->workers[thread];
    size_t count = gather_live(layout.distances, search, thread, nodes);
    if (count < FEW_VERTICES) {
        scan_few(layout, search, thread, alone, count);
        return;
    }
    const ct_vertex *vertices = worker->vertices;
    uint64_t most = hub_degree(search);
    for (size_t i = 0; i < ct_min(count, CT_VERTICES_AHEAD); i++)
        ct_prefetch_vertex(layout, &search->graph, vertices[i]);
    for (size_t i = 0; i < count;) {
        size_t offers = 0;
        for (; i < count && offers < CT_MAX_OFFERS; i++) {
            ct_prefetch_vertex(layout, &search->graph,
                               vertices[ct_min(i + CT_VERTICES_AHEAD, count - 1)]);
            offers = ct_collect_offers(layout, &search->graph, search->key,
                                       arcs_of(search, vertices[i], most), &worker->offers, offers);
        }
        relax_offers(layout.distances, search, thread, alone, offers);
    }
}

static void scan_part(void *context, int thread, size_t part)
{
    struct search *search = context;
    CT_WITH_LAYOUT(search->distances.type, search->graph.weights.type, scan_nodes, search, thread,
                   false, search->parts.items[part]);
}

/* The slices of one vertex have no target in common, so each thread is as good as alone. */
CT_INLINE void scan_slice(struct ct_layout layout, struct search *search, int thread, size_t slice)
{
    struct ct_range all = search->hub_arcs;
    struct ct_range share = ct_share(all.end - all.begin, slice, search->hub_slices);
    struct ct_range arcs = {all.begin + share.begin, all.begin + share.end};
    relax_offers(layout.distances, search, thread, true,
                 ct_collect_offers(layout, &search->graph, search->key, arcs,
                                   &search->workers[thread].offers, 0));
}

static void scan_hub_part(void *context, int thread, size_t part)
{
    struct search *search = context;
    CT_WITH_LAYOUT(search->distances.type, search->graph.weights.type, scan_slice, search, thread,
                   part);
}

static void scan_hubs(struct search *search)
{
    for (size_t h = 0; h < ct_load(&search->hub_count); h++) {
        const uint64_t *offsets = search->graph.offsets + search->hubs[h];
        uint64_t degree = offsets[1] - offsets[0];
        uint64_t worthwhile = ct_divide_up(degree, ct_max(search->grain / 2, 1));
        search->hub_arcs = (struct ct_range){offsets[0], offsets[1]};
        search->hub_slices = ct_max(ct_divide_up(degree, CT_SLICE_ARCS),
                                    ct_min(worthwhile, (uint64_t)search->crew.threads));
        ct_crew_share(&search->crew, search->hub_slices, scan_hub_part, search);
    }
    ct_store(&search->hub_count, 0);
}

/* Pops the nodes of the least key into a list, and counts their entries. */
static struct ct_lazy_node *pop_round(struct search *search, uint64_t *entries)
{
    struct ct_lazy_heap *heap = &search->heap;
    struct ct_lazy_node *nodes = NULL, *node = ct_lazy_top(heap);
    for (search->key = node ? node->key : 0; node && node->key == search->key; node = heap->root) {
        ct_lazy_pop(heap);
        *entries += node->count;
        node->sibling = nodes;
        nodes = node;
        if (!search->batch)
            break;
    }
    return nodes;
}

/* Cuts the list into parts of about `size` entries. */
static void cut_parts(struct search *search, struct ct_lazy_node *nodes, uint64_t size)
{
    for (search->parts.count = 0; nodes;) {
        if (!ct_pointers_add(&search->parts, nodes))
            ct_store(&search->failed, true);
        struct ct_lazy_node *last = nodes;
        for (uint64_t entries = 0; nodes && entries < size; nodes = nodes->sibling) {
            last = nodes;
            entries += nodes->count;
        }
        last->sibling = NULL;
    }
}

CT_INLINE void run_rounds(struct ct_layout layout, struct search *search)
{
    uint64_t threads = (uint64_t)search->crew.threads;
    uint64_t entry_work = CT_VERTEX_WORK + search->graph.arcs / search->graph.vertices;
    for (;; search->rounds++) {
        uint64_t entries = 0;
        struct ct_lazy_node *nodes = pop_round(search, &entries), *next = search->heap.root;
        if (!nodes)
            return;
        if (next) { /* probably the next round's first vertex */
            __builtin_prefetch(&search->graph.offsets[next->items[0]]);
            __builtin_prefetch(
                ct_distance_address(layout.distances, search->distances.values, next->items[0]));
        }
        search->overflowed =
            layout.distances == CT_DISTANCE_U32 && search->key == ct_too_far(layout.distances);
        if (search->overflowed)
            return;

        bool shared = threads > 1 && nodes->sibling && entries * entry_work > search->grain;
        if (shared) {
            cut_parts(search, nodes,
                      ct_min(entries / (PARTS_PER_THREAD * threads) + 1, CT_LAZY_MOST_ITEMS));
            ct_crew_share(&search->crew, search->parts.count, scan_part, search);
        } else {
            cut_parts(search, nodes, CT_LAZY_MOST_ITEMS);
            for (size_t part = 0; part < search->parts.count; part++)
                scan_nodes(layout, search, 0, true, search->parts.items[part]);
        }
        if (ct_load(&search->hub_count) > 0)
            scan_hubs(search);
    }
}

static void clear_part(void *context, int thread, size_t part)
{
    (void)thread;
    const struct search *search = context;
    struct ct_range range = ct_chunk(search->graph.vertices, part, CLEAR_VERTICES);
    size_t size = ct_distance_size(search->distances.type);
    memset((char *)search->distances.values + range.begin * size, 0xff,
           (range.end - range.begin) * size);
}

static void lead(void *context)
{
    struct search *search = context;
    ct_crew_share(&search->crew, ct_divide_up(search->graph.vertices, CLEAR_VERTICES), clear_part,
                  search);
    offer(search->distances.type, search, 0, true, search->source, 0);
    CT_WITH_LAYOUT(search->distances.type, search->graph.weights.type, run_rounds, search);
}

static void report(const struct search *search, struct ct_answer *answer)
{
    uint64_t tasks = 0;
    for (int t = 0; t < search->crew.threads; t++)
        tasks += search->workers[t].tasks;
    answer->threads = search->crew.threads;
    ct_answer_count(answer, "tasks", (double)tasks);
    ct_answer_count(answer, "rounds", (double)search->rounds);
    ct_answer_count(answer, "shared_jobs", (double)search->crew.jobs);
    ct_answer_count(answer, "helped_parts", (double)search->crew.parts_helped);
    ct_answer_count(answer, "parallel_pairings", (double)search->heap.parallel_pairings);
}

static enum ct_attempt search_as(const struct ct_task *task, enum ct_distance_type type,
                                 struct ct_answer *answer)
{
    const struct ct_graph *graph = task->graph;
    struct ct_arena scratch = {0};
    struct search search = {
        .graph = *graph,
        .distances = {type, ct_alloc(graph->vertices, ct_distance_size(type))},
        .source = task->source,
        .batch = task->settings[BATCH] != 0,
        .grain = (uint64_t)task->settings[GRAIN],
        .workers = ct_arena_alloc(&scratch, (uint64_t)task->threads, sizeof *search.workers),
    };
    ct_free(answer->distances.values);
    answer->distances = search.distances;
    uint64_t most_hubs = graph->arcs / (ct_min(search.grain, CT_SLICE_ARCS) + 1);
    search.hubs = ct_arena_alloc(&scratch, ct_min(most_hubs, graph->vertices), sizeof *search.hubs);
    struct ct_queue_config config = {
        .threads = task->threads, .settings = task->settings, .crew = &search.crew};

    bool ready = ct_lazy_init(&search.heap, &config, &search.failed) && search.distances.values &&
                 !scratch.failed;
    if (ready) {
        ct_crew_run(&search.crew, task->threads, lead, &search);
        report(&search, answer);
    }
    ct_lazy_free(&search.heap);
    ct_free(search.parts.items);
    ct_arena_free(&scratch);
    return !ready || ct_load(&search.failed) ? CT_NO_MEMORY
           : search.overflowed               ? CT_OVERFLOWED
                                             : CT_FINISHED;
}

static bool run(const struct ct_task *task, struct ct_answer *answer)
{
    enum ct_attempt attempt = ct_guess_width(task->graph, task->seed).small_weights
                                  ? search_as(task, CT_DISTANCE_U32, answer)
                                  : CT_OVERFLOWED;
    if (attempt == CT_OVERFLOWED)
        attempt = search_as(task, ct_distance_type_for(task->graph->weights.type), answer);
    return attempt == CT_FINISHED;
}

const struct ct_kernel ct_sssp_pairing_tuned = {
    .name = "sssp-pairing-tuned",
    .summary =
        "an exact Dijkstra on the tuned pairing heap, all vertices of one distance at a time",
    .paper = "this suite, after sections 5 and 9 of Mayeres, Newton and Tonner",
    .problem = CT_SSSP,
    .parallel = true,
    .parameters =
        {
            CT_LAZY_PARAMETERS,
            {"batch", "1 pops all nodes of the least key together (solution 2)", 1, 0, 1, true},
            {"grain", "work of up to this many arcs stays on one thread", 1024, 0, 1e9, true},
        },
    .run = run,
};

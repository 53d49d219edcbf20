/* Shortest paths by delta-stepping (Meyer and Sanders, 2003), with a width that tunes itself.
 *
 * Each thread has its own buckets (buckets.h) and keeps the vertices that it improves, so it stays
 * on its part of the frontier. A round has one barrier. Before it, each thread posts its lowest
 * bucket; after it, all read the posts and reach the same verdict on the next bucket and the width
 * (width.h). A thread then scans its own blocks, steals from the others, and drains what fell back
 * into the bucket without waiting for a new round, as long as that is little.
 *
 * A block is scanned in stages that each keep many cache misses in flight and have no branch that
 * depends on one. Distances are 32 bits wide if the weights look small; should one not fit, the
 * search starts again with 64. The trade-off: a vertex may be scanned more than once. */
#include "kernels/kernel.h"
#include "kernels/sssp/buckets.h"
#include "kernels/sssp/width.h"

#include <math.h>
#include <omp.h>

enum {
    SLICE_ARCS = 2048,  /* a vertex with more is scanned in slices, which others can steal */
    MAX_OFFERS = 1024,  /* improvements that are collected before they are applied */
    DRAIN_BLOCKS = 8,   /* a longer chain waits for the next round, where it is shared */
    DRAIN_SCANS = 4096, /* bounds the time for which the others wait on a draining thread */
};

/* What a thread tells the others at a barrier. Rounds use two posts in turn, so a slow thread can
 * still read the last round's while a fast one writes the next. */
struct post {
    _Alignas(CT_CACHE_LINE) uint64_t lowest;
    struct ct_progress progress;
    bool overflowed, out_of_memory;
    _Alignas(CT_CACHE_LINE) struct ct_block *_Atomic blocks; /* of the lowest bucket */
};

struct search {
    const struct ct_task *task;
    struct ct_distances distances;
    double width;
    bool adaptive;
    struct post *posts; /* [round % 2][thread] */
};

/* The types of one compiled copy of the scan. */
struct layout {
    enum ct_distance_type distances;
    enum ct_weight_type weights;
};

struct worker {
    struct ct_graph graph;
    struct ct_distances distances;
    struct ct_progress progress;
    uint64_t failed_cas, steals;
    bool overflowed;
    struct ct_buckets buckets;
    ct_vertex offer_targets[MAX_OFFERS + SLICE_ARCS];
    uint64_t offer_distances[MAX_OFFERS + SLICE_ARCS];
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

/* Each offer is an atomic minimum, which linearizes at its CAS or at the load that rejects it. */
CT_INLINE void apply_offers(struct layout layout, struct worker *worker, size_t count)
{
    struct ct_buckets *buckets = &worker->buckets;
    void *values = worker->distances.values;
    uint64_t redone = 0;
    for (size_t i = 0; i < count; i++) {
        ct_vertex v = worker->offer_targets[i];
        uint64_t distance = worker->offer_distances[i], old;
        while (distance < (old = load_distance(layout.distances, values, v))) {
            if (swap_distance(layout.distances, values, v, old, distance)) {
                redone += (old != ct_unreached(layout.distances)) &
                          (ct_bucket_of(buckets, layout.distances, old) == buckets->current);
                ct_buckets_push(buckets, ct_bucket_of(buckets, layout.distances, distance),
                                (struct ct_entry){v, ct_distance_tag(distance)});
                break;
            }
            worker->failed_cas++;
        }
    }
    worker->progress.redone += redone;
}

/* Appends the arcs that would improve their target to the `count` offers, and returns the total. */
CT_INLINE size_t collect_offers(struct layout layout, struct worker *worker, uint64_t base,
                                struct ct_range arcs, size_t count)
{
    const ct_vertex *targets = worker->graph.targets;
    struct ct_weights weights = {layout.weights, worker->graph.weights.values};
    void *values = worker->distances.values;
    for (uint64_t arc = arcs.begin; arc < arcs.end; arc++) {
        ct_vertex target = targets[arc];
        uint64_t distance = ct_distance_add(layout.distances, base, weights, arc);
        worker->offer_targets[count] = target;
        worker->offer_distances[count] = distance;
        count += distance < load_distance(layout.distances, values, target);
    }
    return count;
}

CT_INLINE void scan_slice(struct layout layout, struct worker *worker, ct_vertex v, uint32_t slice)
{
    uint64_t first = worker->graph.offsets[v] + (uint64_t)slice * SLICE_ARCS;
    struct ct_range arcs = {first, ct_min(first + SLICE_ARCS, worker->graph.offsets[v + 1])};
    uint64_t base = load_distance(layout.distances, worker->distances.values, v);
    apply_offers(layout, worker, collect_offers(layout, worker, base, arcs, 0));
}

CT_INLINE void scan_vertices(struct layout layout, struct worker *worker,
                             const struct ct_block *block)
{
    const struct ct_graph *graph = &worker->graph;
    const uint64_t *offsets = graph->offsets;
    struct ct_weights weights = {layout.weights, graph->weights.values};
    void *values = worker->distances.values;

    ct_vertex live[CT_BLOCK_ENTRIES];
    uint64_t bases[CT_BLOCK_ENTRIES];
    size_t count = 0;
    for (size_t i = 0, entries = block->count; i < entries; i++) {
        struct ct_entry entry = block->entries[i];
        uint64_t distance = load_distance(layout.distances, values, entry.vertex);
        __builtin_prefetch(&offsets[entry.vertex]);
        live[count] = entry.vertex;
        bases[count] = distance;
        count += ct_distance_tag(distance) == entry.tag;
    }
    for (size_t i = 0; i < count; i++) {
        ct_prefetch_arcs(graph, weights, offsets[live[i]]);
        ct_prefetch_arcs(graph, weights, ct_max(offsets[live[i] + 1], 1) - 1);
    }
    size_t offers = 0;
    for (size_t i = 0; i < count; i++) {
        struct ct_range arcs = {offsets[live[i]], offsets[live[i] + 1]};
        if (layout.distances == CT_DISTANCE_U32 && bases[i] == ct_too_far(layout.distances))
            worker->overflowed = true;
        if (arcs.end - arcs.begin > SLICE_ARCS) {
            for (uint32_t slice = 1; arcs.begin + (uint64_t)slice * SLICE_ARCS < arcs.end; slice++)
                ct_buckets_push_slice(&worker->buckets, live[i], slice);
            arcs.end = arcs.begin + SLICE_ARCS;
        }
        offers = collect_offers(layout, worker, bases[i], arcs, offers);
        if (offers >= MAX_OFFERS || i + 1 == count) {
            apply_offers(layout, worker, offers);
            offers = 0;
        }
    }
    worker->progress.scans += count;
}

CT_INLINE void scan_as(struct layout layout, struct worker *worker, const struct ct_block *block)
{
    if (block->slice)
        scan_slice(layout, worker, block->entries[0].vertex, block->slice);
    else
        scan_vertices(layout, worker, block);
}

/* Signed 32-bit weights are not negative here, so they read as unsigned ones. */
static void scan_block(struct worker *worker, struct ct_block *block)
{
    if (worker->distances.type == CT_DISTANCE_U32)
        scan_as((struct layout){CT_DISTANCE_U32, CT_WEIGHT_U32}, worker, block);
    else if (worker->distances.type == CT_DISTANCE_F64)
        scan_as((struct layout){CT_DISTANCE_F64, CT_WEIGHT_F64}, worker, block);
    else if (worker->graph.weights.type == CT_WEIGHT_I64)
        scan_as((struct layout){CT_DISTANCE_U64, CT_WEIGHT_I64}, worker, block);
    else
        scan_as((struct layout){CT_DISTANCE_U64, CT_WEIGHT_U32}, worker, block);
    ct_buckets_recycle(&worker->buckets, block);
}

/* Pops and scans the blocks of a post, and returns how many. A pop linearizes at its CAS. The
 * barrier has published the blocks, and none joins the chain during the round: so no ABA. */
static uint64_t scan_post(struct worker *worker, struct post *post)
{
    uint64_t taken = 0;
    for (struct ct_block *block = ct_load(&post->blocks); block;)
        if (ct_cas(&post->blocks, &block, ct_load(&block->next))) {
            scan_block(worker, block);
            taken++;
            block = ct_load(&post->blocks);
        }
    return taken;
}

static bool is_short(struct ct_block *chain)
{
    for (int length = 0; chain && length < DRAIN_BLOCKS; length++)
        chain = ct_load(&chain->next);
    return !chain;
}

static void drain(struct worker *worker)
{
    struct ct_block **slot = &worker->buckets.ring[worker->buckets.current % CT_RING];
    uint64_t limit = worker->progress.scans + DRAIN_SCANS;
    while (*slot && is_short(*slot) && worker->progress.scans < limit) {
        struct ct_block *block = *slot;
        for (*slot = NULL; block;) {
            struct ct_block *next = ct_load(&block->next);
            scan_block(worker, block);
            block = next;
        }
    }
}

/* Queues the live entries of a chain again, each under its bucket as it is now. */
static void refile(struct worker *worker, struct ct_block *block)
{
    struct ct_buckets *buckets = &worker->buckets;
    enum ct_distance_type type = worker->distances.type;
    while (block) {
        if (block->slice)
            ct_buckets_push_slice(buckets, block->entries[0].vertex, block->slice);
        for (size_t i = 0; !block->slice && i < block->count; i++) {
            struct ct_entry entry = block->entries[i];
            uint64_t distance = load_distance(type, worker->distances.values, entry.vertex);
            if (ct_distance_tag(distance) == entry.tag)
                ct_buckets_push(buckets,
                                ct_max(ct_bucket_of(buckets, type, distance), buckets->current),
                                entry);
        }
        worker->progress.refiled += block->count;
        struct ct_block *next = ct_load(&block->next);
        ct_buckets_recycle(buckets, block);
        block = next;
    }
}

/* Multiplies the width by 2^change, and returns false if that would leave the useful range. */
static bool rescale(struct worker *worker, int change)
{
    struct ct_buckets *buckets = &worker->buckets;
    double finest = worker->distances.type == CT_DISTANCE_F64 ? 0x1p1000 : 1;
    double scaled = ldexp(buckets->per_distance, -change);
    if (change == 0 || scaled > finest || scaled < 0x1p-1020 ||
        (change < 0 && buckets->current >= CT_LAST_BUCKET >> 8))
        return false;
    buckets->per_distance = scaled;
    buckets->current = change > 0 ? buckets->current >> change : buckets->current << -change;
    refile(worker, ct_buckets_take_all(buckets));
    return true;
}

/* Posts this thread's state, waits for the others, and sums up all posts. */
static struct post exchange_posts(struct worker *worker, struct post *posts, int me, int threads)
{
    struct ct_buckets *buckets = &worker->buckets;
    struct post *mine = &posts[me];
    worker->progress.rounds++;
    worker->progress.blocks = buckets->blocks;
    mine->lowest = ct_buckets_lowest(buckets);
    mine->progress = worker->progress;
    mine->overflowed = worker->overflowed;
    mine->out_of_memory = buckets->slabs.failed;
    ct_store(&mine->blocks, buckets->ring[mine->lowest % CT_RING]);
#pragma omp barrier
    struct post all = {.lowest = CT_NO_BUCKET, .progress.rounds = worker->progress.rounds};
    for (int thread = 0; thread < threads; thread++) {
        all.lowest = ct_min(all.lowest, posts[thread].lowest);
        all.progress.scans += posts[thread].progress.scans;
        all.progress.redone += posts[thread].progress.redone;
        all.progress.refiled += posts[thread].progress.refiled;
        all.progress.blocks += posts[thread].progress.blocks;
        all.overflowed |= posts[thread].overflowed;
        all.out_of_memory |= posts[thread].out_of_memory;
    }
    return all;
}

static void scan_bucket(struct worker *worker, struct post *posts, int me, int threads)
{
    struct ct_buckets *buckets = &worker->buckets;
    if (posts[me].lowest == buckets->current)
        buckets->ring[buckets->current % CT_RING] = NULL; /* the post owns the chain now */
    if (buckets->nearest_far - buckets->current < CT_RING / 2)
        refile(worker, ct_buckets_take_far(buckets));
    for (int step = 0; step < threads; step++) {
        struct post *post = &posts[(me + step) % threads];
        if (post->lowest == buckets->current) {
            uint64_t taken = scan_post(worker, post);
            worker->steals += step > 0 ? taken : 0;
            drain(worker);
        }
    }
}

/* Returns the last summary, which is the same on every thread. */
static struct post run_rounds(const struct search *search, struct worker *worker)
{
    int me = omp_get_thread_num(), threads = omp_get_num_threads();
    struct ct_progress judged = {0};
    for (;;) {
        struct post *posts = search->posts + worker->progress.rounds % 2 * (uint64_t)threads;
        struct post all = exchange_posts(worker, posts, me, threads);
        if (all.lowest == CT_NO_BUCKET || all.overflowed || all.out_of_memory)
            return all;
        worker->buckets.current = all.lowest;
        int change = all.lowest == CT_LAST_BUCKET ? 32
                     : search->adaptive           ? ct_judge_width(&judged, all.progress, threads)
                                                  : 0;
        if (!rescale(worker, change))
            scan_bucket(worker, posts, me, threads);
    }
}

static void start(const struct search *search, struct worker *worker)
{
    const struct ct_task *task = search->task;
    enum ct_distance_type type = search->distances.type;
    worker->graph = *task->graph;
    worker->distances = search->distances;
    worker->buckets.per_distance = 1 / search->width;
    worker->buckets.nearest_far = CT_NO_BUCKET;

    struct ct_range mine = ct_share(task->graph->vertices, (uint64_t)omp_get_thread_num(),
                                    (uint64_t)omp_get_num_threads());
    char *values = search->distances.values;
    size_t size = ct_distance_size(type);
    memset(values + mine.begin * size, 0xff, (mine.end - mine.begin) * size);
    if (task->source >= mine.begin && task->source < mine.end) {
        memset(values + task->source * size, 0, size);
        ct_buckets_push(&worker->buckets, 0, (struct ct_entry){task->source, ct_distance_tag(0)});
    }
}

enum outcome { FINISHED, OVERFLOWED, OUT_OF_MEMORY };

static enum outcome search_as(struct search *search, enum ct_distance_type type,
                              struct ct_answer *answer)
{
    ct_free(answer->distances.values);
    answer->distances.type = type;
    answer->distances.values = ct_alloc(search->task->graph->vertices, ct_distance_size(type));
    if (!answer->distances.values)
        return OUT_OF_MEMORY;
    search->distances = answer->distances;

    enum outcome outcome = FINISHED;
    uint64_t failed_cas = 0, steals = 0;
#pragma omp parallel num_threads(search->task->threads) default(none) shared(search, answer, outcome) reduction(+ : failed_cas, steals)
    {
        struct worker worker = {0};
        start(search, &worker);
        struct post all = run_rounds(search, &worker);
        ct_arena_free(&worker.buckets.slabs); /* no thread reads a block after the last barrier */
        failed_cas += worker.failed_cas;
        steals += worker.steals;
#pragma omp master
        {
            outcome = all.out_of_memory ? OUT_OF_MEMORY : all.overflowed ? OVERFLOWED : FINISHED;
            answer->threads = omp_get_num_threads();
            ct_answer_count(answer, "rounds", (double)all.progress.rounds);
            ct_answer_count(answer, "tasks", (double)all.progress.scans);
            ct_answer_count(answer, "first_delta", search->width);
            ct_answer_count(answer, "last_delta", 1 / worker.buckets.per_distance);
        }
    }
    ct_answer_count(answer, "failed_cas", (double)failed_cas);
    ct_answer_count(answer, "steals", (double)steals);
    return outcome;
}

static bool run(const struct ct_task *task, struct ct_answer *answer)
{
    double delta = task->settings[0];
    struct ct_width_guess guess = ct_guess_width(task->graph, task->seed);
    struct search search = {
        .task = task,
        .width = delta > 0 ? fmax(delta, 0x1p-900) : guess.width,
        .adaptive = !(delta > 0),
        .posts = ct_alloc(2 * (uint64_t)task->threads, sizeof *search.posts),
    };
    if (!search.posts)
        return false;
    enum outcome outcome =
        guess.small_weights ? search_as(&search, CT_DISTANCE_U32, answer) : OVERFLOWED;
    if (outcome == OVERFLOWED)
        outcome = search_as(&search, ct_distance_type_for(task->graph->weights.type), answer);
    ct_free(search.posts);
    return outcome == FINISHED;
}

const struct ct_kernel ct_sssp_fast = {
    .name = "sssp-fast",
    .summary = "delta-stepping with a self-tuning width, per-thread buckets and work stealing",
    .paper = "this suite, after Meyer and Sanders 2003",
    .problem = CT_SSSP,
    .parallel = true,
    .parameters = {{"delta", "a fixed bucket width; 0 lets the kernel choose", 0, 0, 1e300}},
    .run = run,
};

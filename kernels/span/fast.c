/* A spanning forest in three parallel passes, most of it without an atomic operation.
 *
 * 1. Each vertex hangs itself under its smallest neighbour, if that is smaller than itself. These
 *    edges cannot form a cycle, and on most graphs they are nine tenths of the forest.
 * 2. The roots that remain unite with a few neighbours. If one tree is left, the forest is
 *    complete. Usually one giant set grows; in a dense graph of tight clusters it does not, and
 *    then each vertex unites with its largest neighbour.
 * 3. The vertices outside the giant unite with all their neighbours (graph/giant.h). If there is no
 *    giant, as on a sparse mesh, every edge is looked at once instead.
 *
 * The trade-off: it needs sorted adjacency arrays, and the forest it returns may be deep. */
#include "kernels/graph/arc_batch.h"
#include "kernels/graph/giant.h"
#include "kernels/graph/memory.h"
#include "kernels/sync/forest_writer.h"
#include "kernels/sync/team.h"
#include "kernels/sync/union_find.h"

#include <omp.h>

enum {
    ROOT_LINKS = 3,       /* with fewer, the trees of a random graph do not reliably merge */
    CLUSTERED_DEGREE = 5, /* from here on, one more arc a vertex is a small share of them all */
    LOOK_AHEAD = 64,      /* vertices between a prefetch and its use */
    HANG_CHUNK = 512,     /* vertices for which pass 1 reserves edges at a time */
    VERTEX_CHUNK = 4096,  /* the unit of dynamic scheduling over vertices... */
    BATCH_CHUNK = 8,      /* ...and over batches of arcs */
};

struct worker {
    const struct ct_graph *graph;
    _Atomic ct_vertex *parents;
    ct_vertex *roots;        /* each thread's list begins where its share of the vertices does */
    ct_vertex *root_counts;  /* per thread */
    _Atomic uint64_t *trees; /* of more than one vertex, after link_roots */
    uint64_t joined, failed_cas;
    struct ct_forest_writer writer;
};

CT_INLINE void unite(struct worker *worker, ct_vertex u, ct_vertex v)
{
    if (ct_shared_sets_unite(worker->parents, u, v, &worker->failed_cas)) {
        *ct_forest_reserve(&worker->writer, 1) = (struct ct_edge){u, v};
        worker->writer.count++;
        worker->joined++;
    }
}

/* Lists the first neighbour of up to HANG_CHUNK vertices, or the last. CT_NO_VERTEX means none. */
CT_INLINE void list_neighbours(const struct ct_graph *graph, struct ct_range chunk, bool last,
                               ct_vertex *neighbours)
{
    const uint64_t *offsets = graph->offsets + chunk.begin, last_arc = graph->arcs - 1;
    const ct_vertex *targets = graph->targets;
    size_t count = chunk.end - chunk.begin, ahead = ct_min(LOOK_AHEAD, graph->vertices - chunk.end);
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(&targets[offsets[i + ahead]]);
        neighbours[i] = targets[ct_min(offsets[i + last] - last, last_arc)];
    }
    for (size_t i = 0; i < count; i++)
        neighbours[i] |= -(ct_vertex)(offsets[i] == offsets[i + 1]);
}

/* Appends the chunk's roots that have a neighbour to `roots`, and returns how many. A parent from
 * `done` on is this thread's own and has been hung already, so a vertex skips to that one's parent.
 */
static size_t hang_chunk(struct worker *worker, struct ct_range chunk, uint64_t done,
                         ct_vertex *roots)
{
    _Atomic ct_vertex *parents = worker->parents;
    const ct_vertex first = (ct_vertex)chunk.begin, size = (ct_vertex)(chunk.end - chunk.begin);
    ct_vertex above[HANG_CHUNK];
    uint8_t is_root[HANG_CHUNK] = {0};
    list_neighbours(worker->graph, chunk, false, above);
    for (ct_vertex i = 0; i < size; i++) {
        ct_vertex v = first + i;
        is_root[i] = (above[i] > v) & (above[i] != CT_NO_VERTEX);
        above[i] = above[i] < v ? above[i] : v;
    }
    struct ct_edge *edges = ct_forest_reserve(&worker->writer, size);
    size_t count = 0, hung = 0;
#pragma GCC unroll 4
    for (uint64_t i = 0, v = first; i < size; i++, v++) {
        ct_store(&parents[v], above[i]);
        ct_store(&parents[v], ct_load(&parents[above[i] >= done ? above[i] : v]));
    }
#pragma GCC unroll 4
    for (ct_vertex i = 0; i < size; i++) {
        edges[hung].u = first + i;
        edges[hung].v = above[i];
        hung += above[i] != first + i;
    }
    worker->writer.count += hung;
    for (ct_vertex base = 0; base < size; base += 64)
        for (uint64_t mask = ct_pack_flags(is_root + base); mask; mask &= mask - 1)
            roots[count++] = first + base + (ct_vertex)__builtin_ctzll(mask);
    return count;
}

static size_t hang_under_smallest(struct worker *worker, struct ct_range mine, ct_vertex *roots)
{
    size_t count = 0;
    for (uint64_t begin = mine.begin; begin < mine.end; begin += HANG_CHUNK)
        count += hang_chunk(worker, (struct ct_range){begin, ct_min(begin + HANG_CHUNK, mine.end)},
                            mine.begin, roots + count);
    return count;
}

static void link_roots(struct worker *worker, const ct_vertex *roots, size_t count)
{
    const struct ct_graph *graph = worker->graph;
    for (size_t i = 0; i < count; i++) {
        __builtin_prefetch(&graph->offsets[roots[ct_min(i + LOOK_AHEAD, count - 1)]]);
        __builtin_prefetch(
            &graph->targets[graph->offsets[roots[ct_min(i + LOOK_AHEAD / 2, count - 1)]]]);
        uint64_t first = graph->offsets[roots[i]];
        uint64_t end = first + ct_min(ct_degree(graph, roots[i]), ROOT_LINKS);
        for (uint64_t arc = first; arc < end; arc++)
            unite(worker, roots[i], graph->targets[arc]);
    }
}

/* Small vertices are the likeliest roots, so the first threads have found most of them. Each
 * thread takes an equal part of all lists together, and returns its size. */
static uint64_t link_share_of_roots(struct worker *worker)
{
    uint64_t threads = (uint64_t)omp_get_num_threads(), total = 0;
    for (uint64_t thread = 0; thread < threads; thread++)
        total += worker->root_counts[thread];
    struct ct_range mine = ct_my_share(total);
    for (uint64_t thread = 0, before = 0; before < mine.end;
         before += worker->root_counts[thread++]) {
        const ct_vertex *list =
            worker->roots + ct_share(worker->graph->vertices, thread, threads).begin;
        uint64_t begin = ct_max(mine.begin, before),
                 end = ct_min(mine.end, before + worker->root_counts[thread]);
        if (begin < end)
            link_roots(worker, list + (begin - before), end - begin);
    }
    return mine.end - mine.begin;
}

/* Most of these edges are inside a set already, which the first loops find without a branch. */
static void link_to_largest(struct worker *worker, struct ct_range vertices)
{
    _Atomic ct_vertex *parents = worker->parents;
    const ct_vertex first = (ct_vertex)vertices.begin, size = (ct_vertex)(vertices.end - first);
    ct_vertex largest[HANG_CHUNK], above[HANG_CHUNK];
    uint8_t apart[HANG_CHUNK] = {0};
    list_neighbours(worker->graph, vertices, true, largest);
    for (ct_vertex i = 0; i < size; i++)
        above[i] = ct_load(&parents[largest[i] == CT_NO_VERTEX ? first + i : largest[i]]);
    for (ct_vertex i = 0; i < size; i++)
        apart[i] = ct_load(&parents[above[i]]) != ct_load(&parents[ct_load(&parents[first + i])]);
    for (ct_vertex base = 0; base < size; base += 64)
        for (uint64_t mask = ct_pack_flags(apart + base); mask; mask &= mask - 1) {
            ct_vertex i = base + (ct_vertex)__builtin_ctzll(mask);
            unite(worker, first + i, largest[i]);
        }
}

static ct_vertex find_giant(const struct worker *worker, uint64_t seed)
{
    ct_vertex samples[CT_GIANT_SAMPLES];
    for (unsigned i = 0; i < CT_GIANT_SAMPLES; i++)
        samples[i] = ct_giant_sample(worker->graph, seed, i);
    for (unsigned i = 0; i < CT_GIANT_SAMPLES; i++)
        samples[i] = ct_shared_sets_find(worker->parents, samples[i]);
    return ct_giant_vote(samples);
}

// NOLINTBEGIN(*.uninitialized.*): the analyzer cannot follow a count that rises without a branch
static void link_outside_giant(struct worker *worker, struct ct_range vertices, ct_vertex giant)
{
    const struct ct_graph *graph = worker->graph;
    _Atomic ct_vertex *parents = worker->parents;
    ct_vertex suspects[VERTEX_CHUNK];
    size_t count = 0;
    giant = ct_shared_sets_find(parents, giant);
    for (uint64_t v = vertices.begin; v < vertices.end; v++) {
        suspects[count] = (ct_vertex)v;
        count += ct_load(&parents[ct_load(&parents[v])]) != giant;
    }
    size_t unsure = count;
    count = 0;
    for (size_t i = 0; i < unsure; i++) {
        ct_vertex v = suspects[count] = suspects[i];
        count += ct_degree(graph, v) > 0;
    }
    for (size_t i = 0; i < count; i++) {
        ct_vertex v = suspects[i];
        if (ct_shared_sets_find(parents, v) != giant)
            for (uint64_t arc = graph->offsets[v]; arc < graph->offsets[v + 1]; arc++)
                unite(worker, v, graph->targets[arc]);
    }
}
// NOLINTEND(*.uninitialized.*)

/* Takes each edge from its larger end, but for a vertex's first arc, which pass 1 has taken. */
static void link_batch(struct worker *worker, uint64_t number)
{
    struct ct_arc_batch batch;
    ct_arc_batch_open(&batch, worker->graph, number);
    const ct_vertex *targets = worker->graph->targets + batch.first;
    batch.wanted[0] = targets[0] < batch.sources[0];
#pragma omp simd
    for (size_t i = 1; i < batch.count; i++)
        batch.wanted[i] =
            (targets[i] < batch.sources[i]) & (batch.sources[i] == batch.sources[i - 1]);
    /* Ends with one grandparent are joined already. This loop also loads what the next one needs.
     */
    _Atomic ct_vertex *parents = worker->parents;
    size_t count = 0;
    for (size_t i = 0, selected = ct_arc_batch_select(&batch); i < selected; i++) {
        uint16_t arc = batch.selected[count] = batch.selected[i];
        count += ct_load(&parents[ct_load(&parents[batch.sources[arc]])]) !=
                 ct_load(&parents[ct_load(&parents[targets[arc]])]);
    }
    for (size_t i = 0; i < count; i++)
        unite(worker, batch.sources[batch.selected[i]], targets[batch.selected[i]]);
}

static void span(struct worker *worker, uint64_t seed)
{
    const struct ct_graph *graph = worker->graph;
    struct ct_range mine = ct_my_share(graph->vertices);
    worker->root_counts[omp_get_thread_num()] =
        (ct_vertex)hang_under_smallest(worker, mine, worker->roots + mine.begin);
#pragma omp barrier
    uint64_t count = link_share_of_roots(worker);
    ct_fetch_add(worker->trees, count - worker->joined); /* relaxed: read after the barrier */
#pragma omp barrier
    if (ct_load(worker->trees) == 1)
        return;
    ct_vertex giant;
#pragma omp single copyprivate(giant)
    giant = find_giant(worker, seed);
    if (giant == CT_NO_VERTEX && graph->arcs / graph->vertices >= CLUSTERED_DEGREE) {
#pragma omp for schedule(dynamic, BATCH_CHUNK)
        for (uint64_t chunk = 0; chunk < ct_divide_up(graph->vertices, HANG_CHUNK); chunk++)
            link_to_largest(worker, ct_chunk(graph->vertices, chunk, HANG_CHUNK));
#pragma omp single copyprivate(giant)
        giant = find_giant(worker, seed);
    }

    if (giant != CT_NO_VERTEX) {
        uint64_t size = ct_vertex_chunk(graph, VERTEX_CHUNK);
#pragma omp for schedule(dynamic) nowait
        for (uint64_t chunk = 0; chunk < ct_divide_up(graph->vertices, size); chunk++)
            link_outside_giant(worker, ct_chunk(graph->vertices, chunk, size), giant);
    } else {
#pragma omp for schedule(dynamic, BATCH_CHUNK) nowait
        for (uint64_t batch = 0; batch < ct_arc_batches(graph); batch++)
            link_batch(worker, batch);
    }
}

static bool run(const struct ct_task *task, struct ct_answer *answer)
{
    if (!ct_answer_alloc_forest(answer, task))
        return false;
    struct ct_arena scratch = {0};
    _Atomic ct_vertex *parents = ct_arena_alloc(&scratch, task->graph->vertices, sizeof *parents);
    ct_vertex *roots = ct_arena_alloc(&scratch, task->graph->vertices, sizeof *roots);
    ct_vertex *root_counts = ct_arena_alloc(&scratch, (uint64_t)task->threads, sizeof *root_counts);
    struct ct_shared_forest forest = {.edges = answer->forest.edges};
    _Atomic uint64_t trees = 0;
    uint64_t failed_cas = 0;

    if (!scratch.failed) {
#pragma omp parallel num_threads(task->threads) default(none) shared(task, answer, parents, roots, root_counts, forest, trees) reduction(+ : failed_cas)
        {
            struct worker worker = {task->graph, parents, roots,
                                    root_counts, &trees,  .writer.forest = &forest};
            if (task->graph->arcs > 0)
                span(&worker, task->seed);
            ct_forest_flush(&worker.writer);
            failed_cas += worker.failed_cas;
#pragma omp master
            answer->threads = omp_get_num_threads();
        }
    }
    answer->forest.count = forest.count;
    ct_answer_count(answer, "failed_cas", (double)failed_cas);
    ct_arena_free(&scratch);
    return !scratch.failed;
}

const struct ct_kernel ct_span_fast = {
    .name = "span-fast",
    .summary = "smallest-neighbour trees, then lock-free union-find that skips the giant component",
    .paper = "this suite, after Sutton, Ben-Nun and Barak 2018",
    .problem = CT_SPAN,
    .parallel = true,
    .run = run,
};

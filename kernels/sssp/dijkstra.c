/* Dijkstra's algorithm on one thread, with a 4-ary heap and a true decrease-key: each reached
 * vertex is scanned exactly once. The next vertex's arcs are prefetched while this one is scanned.
 */
#include "kernels/kernel.h"
#include "kernels/queues/heap.h"

CT_INLINE uint64_t search(struct ct_weights weights, const struct ct_graph *graph, ct_vertex source,
                          uint64_t *distances, struct ct_heap *heap)
{
    const enum ct_distance_type type = ct_distance_type_for(weights.type);
    uint64_t scanned = 0;
    memset(distances, 0xff, graph->vertices * sizeof *distances);
    distances[source] = 0;
    for (ct_heap_insert(heap, source, 0); !ct_heap_is_empty(heap); scanned++) {
        ct_vertex v = ct_heap_top(heap);
        struct ct_range arcs = {graph->offsets[v], graph->offsets[v + 1]};
        for (uint64_t arc = arcs.begin; arc < arcs.end; arc++)
            __builtin_prefetch(&distances[graph->targets[arc]]);
        ct_heap_pop(heap);
        ct_prefetch_arcs(graph, weights, graph->offsets[ct_heap_top(heap)]);

        for (uint64_t arc = arcs.begin, base = distances[v]; arc < arcs.end; arc++) {
            ct_vertex target = graph->targets[arc];
            uint64_t distance = ct_distance_add(type, base, weights, arc), old = distances[target];
            if (distance >= old)
                continue;
            distances[target] = distance;
            __builtin_prefetch(&graph->offsets[target]);
            if (old == ct_unreached(type))
                ct_heap_insert(heap, target, distance);
            else
                ct_heap_decrease(heap, target, distance);
        }
    }
    return scanned;
}

static bool run(const struct ct_task *task, struct ct_answer *answer)
{
    const struct ct_graph graph = *task->graph;
    uint64_t *distances = ct_alloc(graph.vertices, sizeof *distances);
    if (!distances)
        return false;
    answer->distances = (struct ct_distances){ct_distance_type_for(graph.weights.type), distances};
    struct ct_arena scratch = {0};
    struct ct_heap heap = ct_heap_make(&scratch, graph.vertices);
    if (!scratch.failed) {
        uint64_t tasks =
            CT_WITH_WEIGHTS(graph.weights, search, &graph, task->source, distances, &heap);
        ct_answer_count(answer, "tasks", (double)tasks);
    }
    ct_arena_free(&scratch);
    return !scratch.failed;
}

const struct ct_kernel ct_sssp_dijkstra = {
    .name = "sssp-dijkstra",
    .summary = "4-ary heap with decrease-key",
    .paper = "Dijkstra 1959",
    .problem = CT_SSSP,
    .run = run,
};

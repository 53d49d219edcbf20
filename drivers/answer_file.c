/* The file that --out writes. A forest is an edge list, which contend reads back. */
#include "drivers/trial.h"
#include "inputs/output.h"
#include "kernels/graph/memory.h"

static void put_forest(struct ct_output *output, const struct ct_workload *workload,
                       struct ct_forest forest)
{
    const struct ct_graph *graph = &workload->undirected;
    ct_put_text(output, "# u v weight\n");
    for (uint64_t i = 0; i < forest.count; i++) {
        struct ct_edge edge = forest.edges[i];
        ct_put_integer(output, ct_input_id(&workload->input, edge.u), ' ');
        ct_put_integer(output, ct_input_id(&workload->input, edge.v), ' ');
        ct_put_weight(output, graph->weights, ct_find_arc(graph, edge.u, edge.v), '\n');
    }
}

static enum ct_status put_paths(struct ct_output *output, const struct ct_workload *workload,
                                struct ct_distances distances, struct ct_error *error)
{
    const struct ct_input *input = &workload->input;
    ct_vertex *predecessors = ct_alloc(input->graph.vertices, sizeof *predecessors);
    if (!predecessors)
        return ct_out_of_memory(error);
    struct ct_result result;
    enum ct_status status =
        ct_verify_paths(input, workload->source, distances, predecessors, &result, error);
    ct_put_text(output, "# vertex distance predecessor\n");
    for (ct_vertex v = 0; status == CT_OK && v < input->graph.vertices; v++) {
        ct_put_integer(output, ct_input_id(input, v), ' ');
        ct_put_text(output, ct_format_distance(distances.type, ct_distance_at(distances, v)).text);
        ct_put_text(output, predecessors[v] == CT_NO_VERTEX ? " -1\n" : " ");
        if (predecessors[v] != CT_NO_VERTEX)
            ct_put_integer(output, ct_input_id(input, predecessors[v]), '\n');
    }
    ct_free(predecessors);
    return status;
}

enum ct_status ct_write_answer(const struct ct_workload *workload, enum ct_problem problem,
                               const struct ct_answer *answer, const char *path,
                               struct ct_error *error)
{
    struct ct_output output;
    CT_TRY(ct_output_open(&output, path, error));
    enum ct_status status = CT_OK;
    if (problem == CT_SSSP)
        status = put_paths(&output, workload, answer->distances, error);
    else
        put_forest(&output, workload, answer->forest);
    return ct_output_finish(&output, status, error);
}

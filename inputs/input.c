#include "inputs/input.h"

#include "inputs/capacity.h"
#include "inputs/datasets.h"
#include "inputs/formats/format.h"
#include "inputs/generators/generator.h"
#include "inputs/recipe.h"
#include "kernels/graph/memory.h"

#include <omp.h>
#include <xxhash.h>

enum { CHECKSUM_CHUNK = 1 << 20 }; /* part of the binary format */

/* The least that the builder holds at once: half an unweighted edge, and the word that it sorts. */
static const double building_bytes = 12;

enum ct_status ct_check_size(uint64_t vertices, uint64_t arcs, struct ct_error *error)
{
    return ct_check_graph_size(vertices, arcs, building_bytes, error);
}

struct ct_error *ct_input_notice(struct ct_input *input)
{
    input->notice_count += input->notice_count < CT_MAX_NOTICES;
    return &input->notices[input->notice_count - 1];
}

ct_vertex ct_input_vertex(const struct ct_input *input, uint64_t id)
{
    ct_vertex v = 0;
    for (ct_vertex left = input->graph.vertices; left > 1; left -= left / 2)
        v += ct_input_id(input, v + left / 2) <= id ? left / 2 : 0;
    return ct_input_id(input, v) == id ? v : CT_NO_VERTEX;
}

static uint64_t hash_array(uint64_t seed, const void *array, uint64_t bytes)
{
    uint64_t sum = seed;
#pragma omp parallel for default(none) shared(seed, array, bytes) reduction(+ : sum)
    for (uint64_t c = 0; c < ct_divide_up(bytes, CHECKSUM_CHUNK); c++) {
        struct ct_range chunk = ct_chunk(bytes, c, CHECKSUM_CHUNK);
        sum += XXH3_64bits_withSeed((const char *)array + chunk.begin, chunk.end - chunk.begin,
                                    seed + c);
    }
    return sum;
}

uint64_t ct_input_checksum(const struct ct_input *input)
{
    const struct ct_graph *graph = &input->graph;
    uint64_t vertices = graph->vertices;
    uint64_t facts[] = {vertices, graph->arcs, graph->undirected, graph->weights.type,
                        input->first_id};
    uint64_t sum = hash_array(0, facts, sizeof facts);
    sum = hash_array(sum, graph->offsets, (vertices + 1) * sizeof *graph->offsets);
    sum = hash_array(sum, graph->targets, graph->arcs * sizeof *graph->targets);
    sum = hash_array(sum, graph->weights.values, graph->arcs * ct_weight_size(graph->weights.type));
    return hash_array(sum, input->ids, input->ids ? vertices * sizeof *input->ids : 0);
}

static bool make_undirected(struct ct_graph *graph)
{
    struct ct_graph both_ways;
    if (!ct_graph_as_undirected(graph, &both_ways))
        return false;
    if (both_ways.offsets != graph->offsets)
        ct_graph_free(graph);
    *graph = both_ways;
    return true;
}

static enum ct_status apply_options(struct ct_input *input, const struct ct_input_options *options,
                                    struct ct_error *error)
{
    if (options->undirected && !input->graph.undirected) {
        input->checksum = 0;
        if (!make_undirected(&input->graph))
            return ct_out_of_memory(error);
    }
    if (options->weights.kind != CT_KEEP_WEIGHTS) {
        input->checksum = 0;
        input->weighted = options->weights.kind == CT_REAL_RANGE || options->weights.low != 1 ||
                          options->weights.high != 1;
        if (!ct_assign_weights(&input->graph, &options->weights, options->seed))
            return ct_out_of_memory(error);
    }
    return CT_OK;
}

enum ct_status ct_input_load(struct ct_input *input, const char *name,
                             const struct ct_input_options *options, struct ct_error *error)
{
    *input = (struct ct_input){0};
    if (ct_is_recipe(name) && !ct_is_generator(name))
        return ct_fail(error, CT_INVALID,
                       "%s is no graph; 'contend run' takes it with the %s kernels", name,
                       ct_is_mix(name) ? "queue-*" : "incremental-*");
    double start = omp_get_wtime();
    enum ct_status status = ct_is_generator(name) ? ct_generate(input, name, error)
                            : ct_is_dataset(name) ? ct_read_dataset(input, name, options, error)
                                                  : ct_read_file(input, name, options, error);
    if (status == CT_OK)
        status = apply_options(input, options, error);
    if (status != CT_OK) {
        ct_input_free(input);
        ct_name_the_limit(error);
        return ct_fail(error, status, "%s: %s", strcmp(name, "-") == 0 ? "standard input" : name,
                       error->message);
    }
    if (input->checksum == 0) /* a binary file brings its own, verified */
        input->checksum = ct_input_checksum(input);
    input->read_seconds = omp_get_wtime() - start - input->build_seconds;
    return CT_OK;
}

void ct_input_free(struct ct_input *input)
{
    ct_graph_free(&input->graph);
    ct_free(input->ids);
    input->ids = NULL;
}

#include "inputs/input.h"

#include "inputs/datasets.h"
#include "inputs/formats/format.h"
#include "inputs/generators/generator.h"
#include "inputs/recipe.h"
#include "kernels/graph/memory.h"

#include <inttypes.h>
#include <omp.h>
#include <unistd.h>
#include <xxhash.h>

enum { CHECKSUM_CHUNK = 1 << 20 }; /* part of the binary format */

/* The least that building the graph and running any one kernel needs. */
static const double bytes_per_vertex = 32, bytes_per_arc = 24;

enum ct_status ct_check_size(uint64_t vertices, uint64_t arcs, struct ct_error *error)
{
    if (vertices > CT_MAX_VERTICES)
        return ct_fail(error, CT_INVALID,
                       "too many vertices: %" PRIu64 " is past the limit of %" PRIu32, vertices,
                       CT_MAX_VERTICES);
    double needed = bytes_per_vertex * (double)vertices + bytes_per_arc * (double)arcs;
    double present = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    if (needed > present)
        return ct_fail(error, CT_REFUSED,
                       "%" PRIu64 " vertices and %" PRIu64 " arcs need at least %.1f GB of memory, "
                       "and this machine has %.1f GB",
                       vertices, arcs, needed / 1e9, present / 1e9);
    return CT_OK;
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
    if (ct_graph_is_symmetric(graph)) {
        graph->undirected = true;
        return true;
    }
    struct ct_graph both_ways;
    if (!ct_graph_symmetrize(graph, &both_ways))
        return false;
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

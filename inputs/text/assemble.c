#include "inputs/text/assemble.h"

#include <omp.h>

/* Guessing wrong between 1.234 and 1234 would change every answer without a trace. */
static enum ct_status check_marks(struct ct_reader *reader)
{
    const uint64_t *marks = reader->marks;
    if (marks[CT_COMMA] && marks[CT_POINT])
        return ct_reader_fail(reader, ct_max(marks[CT_COMMA], marks[CT_POINT]),
                              "the weights mix a decimal comma (line %" PRIu64
                              ") and a point (line %" PRIu64 "); remove any thousands separators",
                              marks[CT_COMMA], marks[CT_POINT]);
    if (marks[CT_COMMA_OR_THOUSANDS] && !marks[CT_COMMA])
        return ct_reader_fail(reader, marks[CT_COMMA_OR_THOUSANDS],
                              "the comma in this weight may be a decimal mark or a thousands "
                              "separator; write it with a point, or with plain digits");
    return CT_OK;
}

static enum ct_status build(struct ct_reader *reader)
{
    struct ct_input *input = reader->input;
    struct ct_edges edges = {
        .count = reader->columns[CT_SOURCES].extent.count,
        .sources = reader->columns[CT_SOURCES].data.values,
        .targets = reader->columns[CT_TARGETS].data.values,
        .weights = reader->columns[CT_WEIGHTS].data,
    };
    bool both_ways = reader->direction == CT_BOTH_WAYS;
    input->weighted = edges.weights.values != NULL;
    CT_TRY(ct_check_size(reader->vertices, edges.count << both_ways, reader->error));
    if (!ct_graph_build(&input->graph, (ct_vertex)reader->vertices, &edges, both_ways,
                        &input->dropped))
        return ct_out_of_memory(reader->error);

    if (reader->direction == CT_LISTED_TWICE) {
        if (!ct_graph_is_symmetric(&input->graph))
            return ct_fail(reader->error, CT_INVALID,
                           "some edge is not listed at both of its ends with one weight; in this "
                           "format, a blank line is a vertex without neighbours");
        input->graph.undirected = true;
        input->dropped.repeats /= 2;
    }
    return CT_OK;
}

enum ct_status ct_assemble(struct ct_reader *reader)
{
    double start = omp_get_wtime();
    CT_TRY(check_marks(reader));
    if (reader->vertices == 0 && reader->columns[CT_SOURCES].extent.count == 0)
        return ct_fail(reader->error, CT_INVALID, "no graph: %s",
                       reader->skipped_lines
                           ? "no line is an edge, which starts with two integer vertex ids"
                           : "the file is empty, or has no edges");
    if (reader->vertices == 0)
        CT_TRY(ct_number_ids(reader));
    if (reader->rumoured_vertices && reader->rumoured_vertices != reader->vertices)
        ct_error_set(ct_input_notice(reader->input),
                     "the header counts %" PRIu64 " vertices, but %" PRIu64 " appear in the edges",
                     reader->rumoured_vertices, reader->vertices);
    CT_TRY(build(reader));
    reader->input->build_seconds = omp_get_wtime() - start;
    return CT_OK;
}

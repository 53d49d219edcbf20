/* From a GRAPH argument to a graph, and back to a file. docs/inputs.md says what the files mean. */
#pragma once

#include "kernels/graph/graph.h"

/* The weights to use: the file's own, or uniform ones from a range. */
struct ct_weight_choice {
    enum { CT_KEEP_WEIGHTS, CT_INTEGER_RANGE, CT_REAL_RANGE } kind;
    int64_t low, high;
    double real_low, real_high;
};

struct ct_input_options {
    const char *format; /* NULL: recognise it */
    bool undirected;
    struct ct_weight_choice weights;
    uint64_t seed;       /* of the weights */
    size_t window_bytes; /* text to parse at a time; 0 suits the thread count */
    void (*on_progress)(const char *name, uint64_t bytes_read); /* may be NULL */
};

enum { CT_MAX_NOTICES = 8 };

struct ct_input {
    struct ct_graph graph;
    uint64_t *ids;     /* the file's id of each vertex, rising; NULL if they have no gaps... */
    uint64_t first_id; /* ...and then they start here */
    uint64_t checksum; /* of all of the above */

    const char *format, *encoding;
    bool gzip, weighted;
    struct ct_dropped dropped;
    double read_seconds, build_seconds;
    size_t notice_count;
    struct ct_error notices[CT_MAX_NOTICES]; /* what the reader skipped or assumed */
};

/* `name` is a path, "-", a dataset or a generator. On failure there is nothing to free. */
enum ct_status ct_input_load(struct ct_input *input, const char *name,
                             const struct ct_input_options *options, struct ct_error *error);
void ct_input_free(struct ct_input *input);

struct ct_format;

/* The format called `name` or, if that is NULL, the one that the ending of `path` stands for. */
enum ct_status ct_choose_output_format(const char *path, const char *name,
                                       const struct ct_format **format, struct ct_error *error);

/* Writes the whole file or none of it. What the format cannot hold is added to the notices. */
enum ct_status ct_input_save(struct ct_input *input, const char *path,
                             const struct ct_format *format, struct ct_error *error);

/* Parses "file", "unit" or "LO:HI". */
enum ct_status ct_parse_weight_choice(const char *text, struct ct_weight_choice *choice,
                                      struct ct_error *error);

/* Gives each edge a weight that depends only on the seed and its two ends. */
bool ct_assign_weights(struct ct_graph *graph, const struct ct_weight_choice *choice,
                       uint64_t seed);

static inline bool ct_is_generator(const char *name)
{
    return strncmp(name, "gen:", 4) == 0;
}

static inline uint64_t ct_input_id(const struct ct_input *input, ct_vertex vertex)
{
    return input->ids ? input->ids[vertex] : input->first_id + vertex;
}

/* The vertex with this id, or CT_NO_VERTEX. */
ct_vertex ct_input_vertex(const struct ct_input *input, uint64_t id);

uint64_t ct_input_checksum(const struct ct_input *input);

/* Refuses a graph that is past the limits or too large to build in the memory at hand. */
enum ct_status ct_check_size(uint64_t vertices, uint64_t arcs, struct ct_error *error);

/* Where to write the next notice. Past CT_MAX_NOTICES, the last is overwritten. */
struct ct_error *ct_input_notice(struct ct_input *input);

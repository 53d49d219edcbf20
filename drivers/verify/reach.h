/* Plain breadth-first searches, for the forest verifier, `info` and the choice of a source. */
#pragma once

#include "kernels/graph/graph.h"

struct ct_components {
    uint64_t count, largest, isolated;
};

/* Both return false when memory runs out. */
bool ct_count_components(const struct ct_graph *undirected, struct ct_components *components);

/* Of a few vertices drawn by out-degree, the one that reaches most of the graph. */
bool ct_pick_source(const struct ct_graph *graph, uint64_t seed, ct_vertex *source);

/* The same, of the vertices whose out-degree is the mean rounded up, or else nearest to that. */
bool ct_pick_mean_degree_source(const struct ct_graph *graph, uint64_t seed, ct_vertex *source);

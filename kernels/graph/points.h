/* Points in the plane: the input of the incremental algorithms. Coordinates are finite, and never
 * -0. */
#pragma once

#include "kernels/graph/graph.h"

enum { CT_MAX_POINTS = 1 << 30 }; /* so that twice as many triangles fit 32 bits */

struct ct_position {
    double x, y;
};

struct ct_points {
    struct ct_position *items;
    ct_vertex count; /* at least 1 */
};

/* What those algorithms build, by the points' numbers. A triangulation lists its triangles,
 * counter-clockwise. A search tree lists its nodes in order, each with its left and its right child
 * or CT_NO_VERTEX. */
struct ct_triples {
    struct ct_triple {
        ct_vertex points[3];
    } * items;
    uint64_t count;
};

/* By x, and then by y. */
static inline bool ct_point_precedes(struct ct_position a, struct ct_position b)
{
    return a.x != b.x ? a.x < b.x : a.y < b.y;
}

/* From a name to points: a file with "x y" on each line, or "points:uniform,n=1M". */
#pragma once

#include "inputs/input.h"
#include "kernels/graph/points.h"

static inline bool ct_is_point_generator(const char *name)
{
    return strncmp(name, "points:", 7) == 0;
}

/* Of `input` it sets the format, the checksum, the time and the notices. After success, ct_free the
 * points' items. */
enum ct_status ct_points_load(struct ct_points *points, struct ct_input *input, const char *name,
                              struct ct_error *error);

/* With NULL for the points, only checks the name. */
enum ct_status ct_generate_points(struct ct_points *points, const char *name,
                                  struct ct_error *error);

/* The verifiers of the incremental algorithms, and their own exact arithmetic. */
#pragma once

#include "drivers/verify/verify.h"

/* Each also checks that the relaxed order built just what the exact order did. */
enum ct_status ct_verify_sorted(const struct ct_points *points, const struct ct_answer *answer,
                                struct ct_result *result, struct ct_error *error);
enum ct_status ct_verify_delaunay(const struct ct_points *points, const struct ct_answer *answer,
                                  struct ct_result *result, struct ct_error *error);

/* The signs of the two determinants, for any finite coordinates: above 0 for a left turn, and for d
 * inside the circle through the counter-clockwise a, b and c. */
int ct_exact_turn(struct ct_position a, struct ct_position b, struct ct_position c);
int ct_exact_inside(struct ct_position a, struct ct_position b, struct ct_position c,
                    struct ct_position d);

#include "drivers/verify/geometry.h"

enum ct_status ct_verify_answer(enum ct_problem problem, const struct ct_input *input,
                                struct ct_forest_verifier *forests, const struct ct_points *points,
                                ct_vertex source, const struct ct_answer *answer,
                                struct ct_result *result, struct ct_error *error)
{
    switch (problem) {
    case CT_SORT:
        return ct_verify_sorted(points, answer, result, error);
    case CT_DELAUNAY:
        return ct_verify_delaunay(points, answer, result, error);
    case CT_SSSP:
        return ct_verify_paths(input, source, answer->distances, NULL, result, error);
    default:
        return ct_verify_forest(forests, answer->forest, problem == CT_MSF, result, error);
    }
}

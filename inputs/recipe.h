/* Names that describe an input in full, and are no file: generated graphs and points, and mixes. */
#pragma once

#include "inputs/mix.h"
#include "inputs/points.h"

static inline bool ct_is_recipe(const char *name)
{
    return ct_is_generator(name) || ct_is_mix(name) || ct_is_point_generator(name);
}

/* Checks one without making anything. */
enum ct_status ct_check_recipe(const char *name, struct ct_error *error);

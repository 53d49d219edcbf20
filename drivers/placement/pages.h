/* Where the pages of a workload and of an answer lie. */
#pragma once

#include "drivers/json.h"
#include "drivers/variant.h"
#include "drivers/workload.h"

/* Call this while the variant's team is placed. If it has a memory policy or a choice of huge
 * pages, the team copies the input to fresh pages, each thread an equal part of each array. Does
 * nothing if the input was last copied for the same team. False when memory runs out. */
bool ct_pages_move(struct ct_workload *workload, const struct ct_variant *variant);

/* The record's `placement.pages`: the share on each node, from a sample, of the arrays that the
 * kernel read and of those that it returned. NULL when memory runs out. */
json_t *ct_pages_describe(struct ct_workload *workload, const struct ct_kernel *kernel,
                          const struct ct_answer *answer);

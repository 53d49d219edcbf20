#pragma once

#include "kernels/kernel.h"

/* msf-fast. Without `may_filter`, every edge counts as light, which leaves plain Borůvka rounds. */
bool ct_run_contraction(const struct ct_task *task, struct ct_answer *answer, bool may_filter);

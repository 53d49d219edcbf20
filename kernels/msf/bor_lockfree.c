/* Borůvka's algorithm without locks, beyond Cong and Bader's paper. Find-min is an atomic minimum
 * on one word for each supervertex, and each round drops the edges that have become loops
 * (contraction.h). A conflict is a failed CAS. It is msf-fast without the filter by weight. */
#include "kernels/msf/fast.h"

static bool run(const struct ct_task *task, struct ct_answer *answer)
{
    return ct_run_contraction(task, answer, false);
}

const struct ct_kernel ct_bor_lockfree = {
    .name = "bor-lockfree",
    .summary = "Boruvka; find-min by atomic minimum, and dead edges filtered out",
    .paper = "this suite, beyond Cong and Bader 2004",
    .problem = CT_MSF,
    .parallel = true,
    .run = run,
};

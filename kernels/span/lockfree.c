/* Graft and shortcut (graft.h) with compare-and-swap, at which a graft linearizes. A thread that
 * loses does not retry: the root is taken care of. That is a conflict. */
#include "kernels/span/graft.h"

CT_INLINE void rule(struct ct_grafter *grafter, ct_vertex root, ct_vertex under, uint64_t edge)
{
    ct_vertex expected = root;
    if (ct_cas(&grafter->parents[root], &expected, under))
        ct_keep_edge(grafter, root, edge);
    else
        grafter->conflicts++;
}

static void graft(struct ct_grafter *grafter)
{
    ct_graft_pass(grafter, rule);
}

static bool run(const struct ct_task *task, struct ct_answer *answer)
{
    return ct_run_grafting(task, answer, (struct ct_graft_variant){0, NULL, graft});
}

const struct ct_kernel ct_span_lockfree = {
    .name = "span-lockfree",
    .summary = "Shiloach-Vishkin; compare-and-swap on the root",
    CT_CONG_BADER_SPAN,
    .run = run,
};

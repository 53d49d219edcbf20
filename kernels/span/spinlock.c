/* Graft and shortcut (graft.h) with a spinlock for each vertex. */
#include "kernels/span/graft.h"

CT_INLINE void rule(struct ct_grafter *grafter, ct_vertex root, ct_vertex under, uint64_t edge)
{
    ct_graft_locked(CT_SPINLOCK, grafter, root, under, edge);
}

static void graft(struct ct_grafter *grafter)
{
    ct_graft_pass(grafter, rule);
}

static bool run(const struct ct_task *task, struct ct_answer *answer)
{
    return ct_run_grafting(task, answer,
                           (struct ct_graft_variant){sizeof(atomic_bool), NULL, graft});
}

const struct ct_kernel ct_span_spinlock = {
    .name = "span-spinlock",
    .summary = "Shiloach-Vishkin; a spinlock for each vertex",
    CT_CONG_BADER_SPAN,
    .run = run,
};

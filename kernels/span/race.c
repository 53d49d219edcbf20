/* Graft and shortcut (graft.h) with nothing against the conflict: the paper's measure of no
 * overhead.
 *
 * Wrong by design. Two threads may graft one root, and leave one's parent with the other's edge. It
 * still ends, since every graft removes a root for good, and its races are between atomics. */
#include "kernels/span/graft.h"

CT_INLINE void rule(struct ct_grafter *grafter, ct_vertex root, ct_vertex under, uint64_t edge)
{
    ct_graft(grafter, root, under, edge);
}

static void graft(struct ct_grafter *grafter)
{
    ct_graft_pass(grafter, rule);
}

static bool run(const struct ct_task *task, struct ct_answer *answer)
{
    return ct_run_grafting(task, answer, (struct ct_graft_variant){0, NULL, graft});
}

const struct ct_kernel ct_span_race = {
    .name = "span-race",
    .summary = "Shiloach-Vishkin; no protection, so its answer may be wrong",
    CT_CONG_BADER_SPAN,
    .unsafe = true,
    .run = run,
};

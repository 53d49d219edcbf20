/* One parallel region in which thread 0 leads, and now and then shares out a job.
 *
 * The others take parts of it if they are quick enough. Unlike a barrier, this waits for no thread
 * that has not taken a part, so a tiny job stays cheap with more threads than work or than cores.
 */
#pragma once

#include "kernels/graph/common.h"
#include "kernels/sync/atomics.h"

typedef void ct_job(void *context, int thread, size_t part);

struct ct_crew {
    _Alignas(CT_CACHE_LINE) atomic_long unclaimed;
    atomic_bool dismissed;
    ct_job *job;
    void *context;
    _Alignas(
        CT_CACHE_LINE) _Atomic uint64_t helped; /* parts that others have finished, of all jobs */
    _Alignas(CT_CACHE_LINE) int threads;        /* the team that OpenMP gave */
    uint64_t jobs, parts_helped;                /* so far */
};

/* Calls `lead` on thread 0 of a team of up to `threads`. The crew starts from {0}. */
void ct_crew_run(struct ct_crew *crew, int threads, void (*lead)(void *context), void *context);

/* For the leader: returns when each part from 0 to parts - 1 has run once. The parts see what the
 * leader wrote before, and the leader and later jobs see what they wrote. */
void ct_crew_share(struct ct_crew *crew, size_t parts, ct_job *job, void *context);

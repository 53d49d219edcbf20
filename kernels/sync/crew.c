#include "kernels/sync/crew.h"

#include "kernels/sync/spin.h"

#include <omp.h>

/* Runs parts until none is left, and returns how many it ran. A claim is always on the current job,
 * however late it comes, and acquires that job. Failed claims only take the count below zero. */
static size_t take_parts(struct ct_crew *crew, int thread)
{
    size_t taken = 0;
    for (long part;
         ct_load(&crew->unclaimed) > 0 &&
         (part = atomic_fetch_sub_explicit(&crew->unclaimed, 1, memory_order_acquire)) > 0;
         taken++)
        crew->job(crew->context, thread, (size_t)part);
    return taken;
}

static void help(struct ct_crew *crew, int thread)
{
    for (unsigned spins = 0; !ct_load(&crew->dismissed); ct_spin(&spins)) {
        size_t taken = take_parts(crew, thread);
        if (taken > 0) {
            atomic_fetch_add_explicit(&crew->helped, taken, memory_order_release);
            spins = 0;
        }
    }
}

void ct_crew_run(struct ct_crew *crew, int threads, void (*lead)(void *context), void *context)
{
    ct_store(&crew->dismissed, false);
#pragma omp parallel num_threads(threads) default(none) shared(crew, lead, context)
    if (omp_get_thread_num() > 0) {
        help(crew, omp_get_thread_num());
    } else {
        crew->threads = omp_get_num_threads();
        lead(context);
        ct_store(&crew->dismissed, true);
    }
}

void ct_crew_share(struct ct_crew *crew, size_t parts, ct_job *job, void *context)
{
    if (crew->threads <= 1 || parts <= 1) {
        for (size_t part = 0; part < parts; part++)
            job(context, 0, part);
        return;
    }
    crew->job = job;
    crew->context = context;
    atomic_store_explicit(&crew->unclaimed, (long)parts - 1, memory_order_release);
    job(context, 0, 0);
    crew->jobs++;
    crew->parts_helped += parts - 1 - take_parts(crew, 0);
    for (unsigned spins = 0;
         atomic_load_explicit(&crew->helped, memory_order_acquire) != crew->parts_helped;)
        ct_spin(&spins);
}

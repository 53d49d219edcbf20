#include "drivers/trial.h"

#include "drivers/queues/benchmark.h"

#include <omp.h>
#include <sched.h>
#include <time.h>

/* Not omp_get_wtime, which in LLVM's runtime is the time of day in whole microseconds. */
static int64_t nanoseconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * INT64_C(1000000000) + now.tv_nsec;
}

static void locate_team(int threads, int *cpus)
{
#pragma omp parallel num_threads(threads) default(none) shared(cpus)
    cpus[omp_get_thread_num()] = sched_getcpu();
}

static enum ct_status verify(struct ct_workload *workload, enum ct_problem problem,
                             struct ct_trial *trial)
{
    if (problem == CT_SSSP)
        return ct_verify_paths(&workload->input, workload->source, trial->answer.distances, NULL,
                               &trial->result, &trial->fault);
    return ct_verify_forest(&workload->forests, trial->answer.forest, problem == CT_MSF,
                            &trial->result, &trial->fault);
}

enum ct_status ct_trial_start(struct ct_trial *trial, int threads,
                              const struct ct_time_limit *limit, struct ct_error *error)
{
    memset(trial->cpus, -1, sizeof trial->cpus);
    /* OpenMP starts and ends threads when the team's size changes. That is not the kernel's cost.
     */
    locate_team(threads, trial->cpus);
    if (!ct_watchdog_arm(limit))
        return ct_fail(error, CT_REFUSED, "cannot start the thread that keeps the time limit");
    trial->started = nanoseconds();
    return CT_OK;
}

void ct_trial_stop(struct ct_trial *trial, int threads, const struct ct_time_limit *limit)
{
    trial->seconds = (double)(nanoseconds() - trial->started) / 1e9;
    ct_watchdog_disarm(limit, trial->seconds);
    locate_team(threads, trial->cpus);
}

enum ct_status ct_trial_conclude(struct ct_trial *trial, enum ct_status verdict, const char *input,
                                 struct ct_error *error)
{
    trial->verified = verdict == CT_OK;
    if (verdict == CT_OK || verdict == CT_WRONG)
        return CT_OK;
    ct_answer_free(&trial->answer);
    return ct_fail(error, verdict, "%s: %s", input, trial->fault.message);
}

enum ct_status ct_run_trial(struct ct_workload *workload, const struct ct_variant *variant,
                            const struct ct_time_limit *limit, struct ct_trial *trial,
                            struct ct_error *error)
{
    const struct ct_kernel *kernel = variant->kernel;
    if (kernel->problem == CT_QUEUE_MIX)
        return ct_run_mix(workload, variant, limit, trial, error);
    struct ct_task task = {
        .graph = kernel->problem == CT_SSSP ? &workload->input.graph : &workload->undirected,
        .edges = kernel->needs_edge_list ? &workload->edges : NULL,
        .source = workload->source,
        .threads = variant->threads,
        .seed = workload->options->seed,
    };
    memcpy(task.settings, variant->settings, sizeof task.settings);

    CT_TRY(ct_trial_start(trial, variant->threads, limit, error));
    enum ct_status status = ct_kernel_run(kernel, &task, &trial->answer, error);
    ct_trial_stop(trial, variant->threads, limit);
    CT_TRY(status);
    return ct_trial_conclude(trial, verify(workload, kernel->problem, trial), workload->name,
                             error);
}

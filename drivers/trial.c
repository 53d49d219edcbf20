#include "drivers/trial.h"

#include "drivers/queues/benchmark.h"
#include "drivers/verify/geometry.h"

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
    if (workload->kind == CT_TAKES_POINTS)
        return (problem == CT_SORT ? ct_verify_sorted : ct_verify_delaunay)(
            &workload->points, &trial->answer, &trial->result, &trial->fault);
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

static enum ct_status run_once(struct ct_workload *workload, const struct ct_variant *variant,
                               const struct ct_time_limit *limit, struct ct_trace *trace,
                               struct ct_trial *trial, struct ct_error *error)
{
    const struct ct_kernel *kernel = variant->kernel;
    if (kernel->problem == CT_QUEUE_MIX)
        return ct_run_mix(workload, variant, limit, trace, trial, error);
    struct ct_task task = {
        .graph = kernel->problem == CT_SSSP ? &workload->input.graph : &workload->undirected,
        .edges = kernel->needs_edge_list ? &workload->edges : NULL,
        .source = workload->source,
        .threads = variant->threads,
        /* A model gives the same counts for the same seed, so each of its trials has another. */
        .seed = workload->options->seed + (kernel->simulated ? (uint64_t)workload->trial : 0),
        .points = &workload->points,
        .trace = trace,
    };
    memcpy(task.settings, variant->settings, sizeof task.settings);

    CT_TRY(ct_trial_start(trial, variant->threads, limit, error));
    enum ct_status status = ct_kernel_run(kernel, &task, &trial->answer, error);
    ct_trial_stop(trial, variant->threads, limit);
    CT_TRY(status);
    return ct_trial_conclude(trial, verify(workload, kernel->problem, trial), workload->name,
                             error);
}

/* Runs the variant again with a trace, and once more with a longer one if that was too short. */
static enum ct_status measure_quality(struct ct_workload *workload,
                                      const struct ct_variant *variant,
                                      const struct ct_time_limit *limit, struct ct_trial *trial,
                                      struct ct_error *error)
{
    const struct ct_mix *mix = &workload->mix;
    uint64_t room =
        8 * (uint64_t)workload->input.graph.vertices + 2 * (mix->size + mix->operations);
    enum ct_status status = CT_OK;
    for (bool complete = false; status == CT_OK && !complete;) {
        struct ct_trace trace = {ct_alloc(room, sizeof *trace.events), room, .until = UINT64_MAX};
        struct ct_trial again;
        status = trace.events ? run_once(workload, variant, limit, &trace, &again, error)
                              : ct_out_of_memory(error);
        room = 2 * ct_load(&trace.count);
        complete = ct_load(&trace.count) <= trace.room;
        if (status == CT_OK)
            ct_answer_free(&again.answer);
        if (status == CT_OK && !again.verified) {
            trial->verified = false;
            trial->fault = again.fault;
            complete = true;
        } else if (status == CT_OK && complete) {
            const char *path = workload->pops_written ? NULL : workload->options->pops;
            workload->pops_written = true;
            status = path ? ct_write_pops(workload, &trace, path, &trial->quality, error)
                          : ct_replay_trace(&trace, &trial->quality, NULL, NULL, error);
        }
        ct_free(trace.events);
    }
    return status;
}

enum ct_status ct_run_trial(struct ct_workload *workload, const struct ct_variant *variant,
                            const struct ct_time_limit *limit, struct ct_trial *trial,
                            struct ct_error *error)
{
    trial->quality = (struct ct_quality){0};
    CT_TRY(run_once(workload, variant, limit, NULL, trial, error));
    if (!workload->options->rank_errors || !variant->kernel->traces || workload->trial < 0 ||
        !trial->verified)
        return CT_OK;
    enum ct_status status = measure_quality(workload, variant, limit, trial, error);
    if (status != CT_OK)
        ct_answer_free(&trial->answer);
    return status;
}

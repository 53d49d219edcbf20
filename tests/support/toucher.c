#include "tests/support/toucher.h"

#include <omp.h>
#include <sys/mman.h>
#include <unistd.h>

void (*on_touched)(const struct ct_task *task, char *pages, size_t count);

static bool touch(const struct ct_task *task, struct ct_answer *answer)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    int team = 0;
#pragma omp parallel num_threads(task->threads) default(none) shared(task, page, on_touched) reduction(+ : team)
    {
        size_t count = TOUCHED * (size_t)(omp_get_thread_num() + 1);
        char *pages =
            mmap(NULL, count * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        madvise(pages, count * page, MADV_NOHUGEPAGE);
        for (size_t i = 0; i < count; i++)
            pages[i * page] = 1;
        if (on_touched)
            on_touched(task, pages, count);
        munmap(pages, count * page);
        team++;
    }
    answer->threads = team;
    return ct_span_seq.run(task, answer);
}

const json_t *run_toucher(const char *graph, const char *settings)
{
    static const struct ct_kernel toucher = {"toucher", "", "", CT_SPAN, true, true, .run = touch};
    static json_t *record;
    static char words[1024];
    struct ct_options options = ct_default_options();
    struct ct_error error;
    snprintf(words, sizeof words, "%s", settings);
    for (char *rest = words, *value; (value = strsep(&rest, " "));) {
        const struct ct_option *option;
        assert_ok(ct_find_option(strsep(&value, "="), CT_IN_RUN, &option, &error), &error);
        assert_ok(ct_set_option(&options, option, value, &error), &error);
    }
    struct ct_placements placements;
    assert_ok(ct_placements_for(&options, &placements, &error), &error);
    struct ct_variant variant = {&toucher, options.threads[0], .placement = placements.items[0]};
    struct ct_workload workload;
    assert_ok(ct_workload_open(&workload, graph, &options, &error), &error);
    assert_ok(ct_workload_prepare(&workload, &toucher, &error), &error);
    workload.observed = true;
    for (workload.trial = -1; workload.trial < 1; workload.trial++) {
        struct ct_trial trial;
        assert_ok(ct_run_trial(&workload, &variant, &(struct ct_time_limit){0}, &trial, &error),
                  &error);
        assert_true(trial.verified);
        char *line = ct_json_line(ct_trial_record(&workload, &variant, &trial, 0));
        json_decref(record);
        record = json_loads(line, JSON_DECODE_INT_AS_REAL, NULL);
        free(line);
        ct_answer_free(&trial.answer);
    }
    ct_workload_close(&workload);
    return record;
}

void assert_counts_pages(const json_t *record, const char *event, double slack)
{
    const json_t *counts = json_object_get(json_object_get(record, "counters"), event);
    assert_int_equal(json_array_size(counts), (size_t)number_in(record, NULL, "threads"));
    for (size_t thread = 0; thread < json_array_size(counts); thread++) {
        double pages = TOUCHED * (double)(thread + 1),
               count = json_number_value(json_array_get(counts, thread));
        if (count < pages || count > pages + slack)
            fail_msg("thread %zu touched %g pages, and has %g %s", thread, pages, count, event);
    }
}
